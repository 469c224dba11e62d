import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { peerDependencies } from '../../package.json'
import { createApp, type App } from './createApp'

let app: App
beforeAll(async () => {
  app = await createApp(inject('tarball'), ['xstate'])
})

function readAll(folder: string, pattern: RegExp) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name))
  return names.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n')
}

const dist = () => join(app.folder, 'node_modules/xstate-async-hooks/dist')

describe.each(['js', 'cjs'])('the .%s files', (type) => {
  const readEntry = (name: string) => readFileSync(join(dist(), `${name}.${type}`), 'utf8')
  const readBuild = () => readAll(dist(), new RegExp(`\\.${type}$`))

  test.each(['index', 'sync', 'devtools', 'react-async', 'hooks-in-callback', 'hotkey'])(
    '%s is a client module',
    (name) => {
      expect(readEntry(name)).toMatch(/^("use strict";\s*)?"use client";/)
    },
  )

  test.each(['core', 'recipes', 'testing'])('%s is not', (name) => {
    expect(readEntry(name)).not.toContain('use client')
  })

  test("leave NODE_ENV to the app's bundler", () => {
    const inSource = ['src', 'visualizer/devtools'].some((folder) => readAll(folder, /\.tsx?$/).includes('.NODE_ENV'))
    expect(readBuild().includes('process.env.NODE_ENV')).toBe(inSource)
  })

  test('hold no code of a peer, and load elkjs only by `await import()` inside `try`', () => {
    const code = readBuild()
    expect(code).not.toMatch(/^\/\/ node_modules\/(?!devalue\/)/m)
    expect(code).not.toMatch(/org\.eclipse\.elk\.alg/)
    expect(code.match(/try \{[^;]*?await import\("elkjs/g)?.length).toBe(code.match(/(from |\()"elkjs/g)?.length)
  })
})

async function bundle(contents: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: app.folder },
    external: Object.keys(peerDependencies),
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
    logLevel: 'silent',
  })
  return { code: outputFiles[0].text, inputs: Object.keys(Object.values(metafile.outputs)[0].inputs) }
}

test('an app that does not hydrate ships no devalue', async () => {
  const { code, inputs } = await bundle("export { useAsync, useFetch } from 'xstate-async-hooks'")
  expect(code).toContain('function useFetch')
  expect(inputs.join()).not.toContain('devalue')
  expect(code).not.toContain('DevalueError')
})

test('an app that does not fetch ships no HTTP code', async () => {
  expect((await bundle("export { useFetch } from 'xstate-async-hooks'")).code).toContain('retry-after')
  expect((await bundle("export { useAsync } from 'xstate-async-hooks'")).code).not.toContain('retry-after')
})

test.each([
  ['react-async', 'promiseFn'],
  ['hooks-in-callback', 'HooksWrapper'],
  ['hotkey', 'metaKey'],
  ['sync', 'BroadcastChannel'],
])('an app that does not import /%s ships none of it', async (entry, word) => {
  const own = await bundle(`export * from 'xstate-async-hooks/${entry}'`)
  const main = await bundle("export * from 'xstate-async-hooks'")
  expect(own.code).toContain(word)
  expect(main.code).not.toContain(word)
  expect(main.inputs.join()).not.toContain(`dist/${entry}`)
})
