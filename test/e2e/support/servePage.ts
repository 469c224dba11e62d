import { once } from 'node:events'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

export interface ServePageOptions {
  /** The page's `NODE_ENV`. StrictMode replays effects only in `development`, the default. */
  mode?: 'development' | 'production'
  /** Answers requests under `/api/`, on the page's own origin. */
  api?: RequestListener
}

export interface ServedPage {
  /** The origin, with a trailing slash. */
  url: string
  close: () => Promise<void>
}

const HTML = `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>Test page</title>
  <link rel="icon" href="data:," />
  <link rel="stylesheet" href="/page.css" />
  <div id="root"></div>
  <script type="module" src="/page.js"></script>
</html>`

/**
 * Bundles a file (by default, of `test/e2e/pages`), which renders into `#root`, and serves it on a free loopback port.
 *
 * @example
 * let served: ServedPage
 * test.beforeAll(async () => (served = await servePage('hotkey.tsx')))
 * test.afterAll(() => served.close())
 */
export async function servePage(
  file: string | URL,
  { mode = 'development', api }: ServePageOptions = {},
): Promise<ServedPage> {
  const { outputFiles } = await build({
    entryPoints: { page: fileURLToPath(new URL(file, new URL('../pages/', import.meta.url))) },
    tsconfig: fileURLToPath(new URL('../../../tsconfig.json', import.meta.url)),
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    bundle: true,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
    logLevel: 'error',
  })
  const output = (name: string) => outputFiles.find(({ path }) => path.endsWith(name))?.text ?? ''
  const files = new Map([
    ['/', { type: 'text/html', body: HTML }],
    ['/page.js', { type: 'text/javascript', body: output('page.js') }],
    ['/page.css', { type: 'text/css', body: output('page.css') }],
  ])

  const server = createServer((request, response) => {
    const [path = '/'] = (request.url ?? '/').split('?')
    const found = files.get(path)
    if (found) response.writeHead(200, { 'content-type': `${found.type}; charset=utf-8` }).end(found.body)
    else if (api && path.startsWith('/api/')) api(request, response)
    else response.writeHead(404).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: async () => {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
