import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { once } from 'node:events'
import { createServer as createHttpServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { buildSync } from 'esbuild'
import ts from 'typescript'
import { build, createServer } from 'vite'
import { beforeAll, expect, inject, onTestFinished, test, vi } from 'vitest'
import { exports } from '../../package.json'
import { launchOptions } from '../e2e/support/chromium'
import { createApp, type App } from './createApp'

let app: App
beforeAll(async () => {
  app = await createApp(inject('tarball'), ['xstate', '@xstate/react', 'react', 'react-dom'])
  writeFileSync(join(app.folder, 'index.html'), '<div id="root"></div><script type="module" src="/main.js"></script>')
})

/** An app with this component, inside the devtools' export of this name or inside nothing. */
function writeApp(wrapper?: string, component = '() => useAsync(() => 1, []).status') {
  const source = `
    import { createElement as h, Fragment } from 'react'
    import { createRoot } from 'react-dom/client'
    import { useAsync, useAsyncEffect, useAsyncPages } from 'xstate-async-hooks'
    ${wrapper ? `import { ${wrapper} } from 'xstate-async-hooks/devtools'` : ''}
    const App = ${component}
    createRoot(document.getElementById('root')).render(h(${wrapper ?? 'Fragment'}, { defaultOpen: true }, h(App)))`
  writeFileSync(join(app.folder, 'main.js'), source)
}

async function buildWithVite(wrapper?: string): Promise<string> {
  writeApp(wrapper)
  vi.stubEnv('NODE_ENV', 'production')
  onTestFinished(() => void vi.unstubAllEnvs())
  await build({ root: app.folder, configFile: false, logLevel: 'silent' })
  const assets = join(app.folder, 'dist/assets')
  return readdirSync(assets)
    .map((file) => readFileSync(join(assets, file), 'utf8'))
    .join('')
}

function buildWithEsbuild(wrapper?: string): string {
  writeApp(wrapper)
  const { outputFiles } = buildSync({
    entryPoints: [join(app.folder, 'main.js')],
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  })
  return outputFiles[0]!.text
}

test.each([
  ['Vite', 300, buildWithVite],
  // esbuild keeps a `require` of React for each file of the panel, though none of their code.
  ['esbuild', 1000, buildWithEsbuild],
])('a production build by %s gains under %i bytes from the devtools', async (_, budget, buildApp) => {
  const bare = await buildApp()
  const wrapped = await buildApp('AsyncDevtools')
  expect(wrapped.length - bare.length).toBeLessThan(budget)
})

test('a production build drops the code by which handles and entries announce themselves', () => {
  const bundle = (mode: string) =>
    buildSync({
      stdin: {
        contents: "export { createCache, createRequest } from 'xstate-async-hooks/core'",
        resolveDir: app.folder,
      },
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    }).outputFiles[0]!.text
  const announces = (mode: string) => /typeof document|applyOptions\(\{cache/.test(bundle(mode))
  expect([announces('development'), announces('production')]).toEqual([true, false])
})

test('an app that opts in builds with no elkjs', async () => {
  expect(await buildWithVite('AsyncDevtoolsInProduction')).toContain('npm install --save-dev elkjs')
})

async function openOnDevServer() {
  const server = await createServer({
    root: app.folder,
    configFile: false,
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0 },
  })
  onTestFinished(() => server.close())
  await server.listen()
  return openPage(server.resolvedUrls!.local[0]!)
}

async function openPage(url: string) {
  const browser = await chromium.launch(launchOptions)
  onTestFinished(() => browser.close())

  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  await page.goto(url)
  return page
}

test('with no elkjs, the dev server shows a panel that works and says what to install', async () => {
  writeApp('AsyncDevtools')
  const page = await openOnDevServer()
  await page.getByText('npm install --save-dev elkjs').waitFor()
  await page.getByRole('button', { name: 'Reset' }).click()
  await page.getByText('The state is idle').waitFor()
  expect(await page.locator('#root').textContent()).toBe('idle')
  expect(await page.locator('vite-error-overlay').count()).toBe(0)
})

test("the panel names the hooks' own tasks in the built package", async () => {
  writeApp(
    'AsyncDevtools',
    `() => {
      useAsyncEffect(() => {}, [])
      return useAsyncPages(() => 1, [], { firstPage: 1, nextPage: () => null }).status
    }`,
  )
  const names = (await openOnDevServer()).locator('.actor .name')
  await names.nth(1).waitFor()
  expect(await names.allTextContents()).toEqual(['effect', 'pages'])
})

/** Serves the package's files as they are. Only its dependencies are made into modules, as a CDN would do. */
async function openWithImportMap() {
  const vendors = ['react', 'react/jsx-runtime', 'react-dom/client', 'xstate', 'devalue']
  const fileOf = (name: string) => `${name.replace('/', '-')}.js`
  for (const name of vendors) {
    const names = await app.node('-e', `import('${name}').then((all) => console.log(Object.keys(all).join()))`)
    writeFileSync(join(app.folder, fileOf(name)), `export { ${names} } from '${name}'`)
  }
  buildSync({
    entryPoints: vendors.map((name) => join(app.folder, fileOf(name))),
    define: { 'process.env.NODE_ENV': '"development"' },
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: join(app.folder, 'vendor'),
  })
  const imports = Object.fromEntries([
    ...vendors.map((name) => [name, `/vendor/${fileOf(name)}`]),
    ...entries.map(([name, file]) => [name, `/node_modules/xstate-async-hooks/${file}`]),
  ])
  const html = `<script type="importmap">${JSON.stringify({ imports })}</script>
    <div id="root"></div><script type="module" src="/main.js"></script>`

  const server = createHttpServer(({ url = '' }, response) => {
    if (!url.endsWith('.js')) response.writeHead(200, { 'content-type': 'text/html' }).end(html)
    else response.writeHead(200, { 'content-type': 'text/javascript' }).end(readFileSync(join(app.folder, url)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return openPage(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
}

const entries = Object.entries(exports).flatMap(([path, files]) =>
  typeof files === 'string' ? [] : [[`xstate-async-hooks${path.slice(1)}`, files.import.default]],
)

test('with an import map and no bundler, every entry loads and the panel works', async () => {
  writeApp('AsyncDevtools')
  const page = await openWithImportMap()
  await page.getByRole('button', { name: 'Reset' }).click()
  await page.getByText('The state is idle').waitFor()
  expect(await page.locator('#root').textContent()).toBe('idle')
  expect(await page.evaluate('typeof process')).toBe('undefined')
  for (const [name] of entries) expect(await page.evaluate(`import('${name}').then(Object.keys)`)).not.toEqual([])
  expect(await page.pageErrors()).toEqual([])
})

test('no file of the package reads `process` outside a `try`', () => {
  const dist = join(app.folder, 'node_modules/xstate-async-hooks/dist')
  const unguarded: string[] = []
  for (const file of readdirSync(dist).filter((name) => name.endsWith('.js'))) {
    const visit = (node: ts.Node): void => {
      if (ts.isTryStatement(node) && node.catchClause) return visit(node.catchClause)
      if (ts.isPropertyAccessExpression(node) && node.expression.getText() === 'process') unguarded.push(file)
      node.forEachChild(visit)
    }
    visit(ts.createSourceFile(file, readFileSync(join(dist, file), 'utf8'), ts.ScriptTarget.Latest, true))
  }
  expect(unguarded).toEqual([])
})
