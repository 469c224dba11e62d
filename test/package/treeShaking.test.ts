import { build, type BuildOptions } from 'esbuild'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { peerDependencies } from '../../package.json'
import { createApp, type App } from './createApp'

let app: App
beforeAll(async () => {
  app = await createApp(inject('tarball'), ['xstate'])
})

async function bundle(name: string, resolveDir: string, options: BuildOptions = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${name} } from 'xstate-async-hooks'`, resolveDir },
    external: Object.keys(peerDependencies),
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
    logLevel: 'silent',
    ...options,
  })
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs)
  return {
    text: outputFiles[0].text,
    // Imports of the peers are left over here only because the peers are external.
    size: outputFiles[0].text.replace(/import\{[^}]*\}from"[^"]+";/g, '').length,
    files: inputs.filter(([, input]) => input.bytesInOutput).map(([file]) => file),
  }
}

const fromSource = (name: string) => bundle(name, process.cwd(), { tsconfig: 'tsconfig.json' })
const otherFeatures = /^(src\/(cache|http|adapters|testing|machines\/(extend|pool|breaker))|visualizer|node_modules)\//

describe.each(['useAsync', 'useAsyncCallback', 'useAsyncEffect', 'useAsyncPages'])('importing only %s', (name) => {
  test('pulls in no cache, HTTP, adapter or devtools code', async () => {
    const { files } = await fromSource(name)
    expect(files).toContain(`src/hooks/${name}.ts`)
    expect(files.filter((file) => otherFeatures.test(file))).toEqual([])
  })

  test('leaves the development checks out of a production build', async () => {
    const development = await bundle(name, app.folder, { define: { 'process.env.NODE_ENV': '"development"' } })
    const production = await bundle(name, app.folder)
    for (const message of ['is no option here', 'made by createCircuitBreaker']) {
      expect(development.text).toContain(message)
      expect(production.text).not.toContain(message)
    }
    expect(production.text).toContain('a number of 0 or more')
  })

  // The build merges files, and a bundler can drop a part of one only if it can tell that it has no side effect.
  test('takes no more from the package than from the source', async () => {
    const [packed, source] = await Promise.all([bundle(name, app.folder), fromSource(name)])
    expect(packed.size).toBeLessThan(source.size + 100)
  })
})

test('a hook that needs another feature is seen to pull it in', async () => {
  expect((await fromSource('useResource')).files.filter((file) => otherFeatures.test(file))).not.toEqual([])
})

test('only an app that has a list of pages ships the code for one', async () => {
  const pageFiles = async (names: string) => (await fromSource(names)).files.filter((file) => /page/i.test(file))
  expect(await pageFiles('useAsync, createResource, useResource, createCache')).toEqual([])
  expect(await pageFiles('createPagedResource')).toContain('src/runtime/pages.ts')
  expect(await pageFiles('useAsyncPages')).toContain('src/runtime/pages.ts')
})

test('the outbox and syncTabs ship apart, and only useOutbox uses React', async () => {
  const fromSync = (names: string) =>
    bundle('', '', {
      stdin: { contents: `export { ${names} } from 'xstate-async-hooks/sync'`, resolveDir: app.folder },
    }).then(({ text }) => text.replace(/import\{[^}]*\}from"[^"]+";/g, ''))
  const [outbox, tabs] = [await fromSync('createOutbox, createWrite'), await fromSync('syncTabs')]
  expect([outbox.includes('indexedDB'), tabs.includes('indexedDB')]).toEqual([true, false])
  expect([outbox.includes('tab.answer'), tabs.includes('tab.answer')]).toEqual([false, true])

  const contents = "export { createOutbox, createWrite, syncTabs } from 'xstate-async-hooks/sync'"
  const { files } = await bundle('', '', { stdin: { contents, resolveDir: process.cwd() }, tsconfig: 'tsconfig.json' })
  expect(files).toContain('src/sync/outbox/createOutbox.ts')
  expect(files.filter((file) => /^src\/hooks|useOutbox/.test(file))).toEqual([])
})
