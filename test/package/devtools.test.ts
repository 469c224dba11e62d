import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { buildSync } from 'esbuild'
import { build, createServer } from 'vite'
import { beforeAll, expect, inject, onTestFinished, test, vi } from 'vitest'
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
  const browser = await chromium.launch(launchOptions)
  onTestFinished(() => browser.close())

  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  await page.goto(server.resolvedUrls!.local[0]!)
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
