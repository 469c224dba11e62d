import { runInNewContext } from 'node:vm'
import { build, transform } from 'esbuild'
import { beforeAll, describe, expect, test } from 'vitest'

let library: string
beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: "export { createRequest, stream } from './src/core'", resolveDir: process.cwd() },
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    globalName: 'library',
    write: false,
  })
  library = outputFiles[0].text
})

/** Runs a task in a realm whose `Symbol` lacks `asyncIterator`, as that of Hermes does. */
function resultOf(program: string): Promise<unknown> {
  const hermes = `Symbol = new Proxy(Symbol.bind(), { get: ((real) => (_, name) => name === 'asyncIterator' ? undefined : real[name])(Symbol) })`
  const code = `${hermes}; ${library}; ${program}; library.createRequest(task).runAsync()`
  return runInNewContext(code, { setTimeout, clearTimeout, AbortController, console })
}

describe('with no Symbol.asyncIterator', () => {
  test('a generator that esbuild compiled is a stream', async () => {
    const { code } = await transform('async function* task() { yield 1; yield 2 }', { target: 'es2017' })
    expect(await resultOf(code)).toBe(2)
  })

  test("so is an iterable with Babel's name for the symbol", async () => {
    const task = `const task = () => ({ '@@asyncIterator': () => [1, 2].values() })`
    expect(await resultOf(task)).toBe(2)
  })

  test('so is what stream() makes', async () => {
    const task = 'const task = () => library.stream((sink) => (sink.next(1), sink.next(2), sink.complete()))'
    expect(await resultOf(task)).toBe(2)
  })
})
