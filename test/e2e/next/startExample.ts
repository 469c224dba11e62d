import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync } from 'node:fs'
import { createServer, request, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const root = fileURLToPath(new URL('../../..', import.meta.url))
const next = 'node_modules/next/dist/bin/next'
const env = { ...process.env, NODE_PATH: '', NEXT_TELEMETRY_DISABLED: '1', NEXT_PUBLIC_DEVTOOLS: '1' }

const run = (cwd: string, [command, ...args]: string[], variables = {}) =>
  promisify(execFile)(command!, args, { cwd, env: { ...env, ...variables } }).catch((error) => {
    throw new Error(error.message + error.stdout)
  })

/** Puts a copy of the example in `folder`, on the packed tarball. In the checkout, elkjs would be found. */
export async function installExample(folder: string) {
  const leftBehind = ['node_modules', '.next', 'package-lock.json']
  cpSync(join(root, 'examples/next'), folder, {
    recursive: true,
    filter: (path) => !leftBehind.includes(basename(path)),
  })
  await run(root, ['npm', 'pack', '--pack-destination', folder])
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'))
  await run(folder, ['npm', 'install', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`])
}

/**
 * Builds and starts the example behind a proxy. Both the browser and the server call the API through it, and each such
 * request waits for `beforeApi`, whose `false` fails it.
 */
export async function startExample(
  folder: string,
  variables: Record<string, string>,
  beforeApi: (request: IncomingMessage) => Promise<boolean>,
) {
  await run(folder, [process.execPath, next, 'build'], variables)

  const proxy = createServer(async (incoming, outgoing) => {
    const { url: path, method, headers } = incoming
    if (path!.startsWith('/api/') && !(await beforeApi(incoming))) return void outgoing.writeHead(503).end()
    const forwarded = request({ host: '127.0.0.1', port, path, method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
    )
    incoming.pipe(forwarded).on('error', () => outgoing.destroy())
  })
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`

  const server = spawn(process.execPath, [next, 'start', '--hostname', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: { ...env, ...variables, APP_URL: url },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exited = once(server, 'exit')
  const port = await new Promise<string>((resolve, reject) => {
    let output = ''
    server.stdout.on('data', (chunk) => {
      const [, port] = /127\.0\.0\.1:(\d+)/.exec((output += chunk)) ?? []
      if (port && output.includes('Ready')) resolve(port)
    })
    exited.then(() => reject(new Error(`Next did not start:\n${output}`)), reject)
  })

  async function close() {
    proxy.close().closeAllConnections()
    server.kill('SIGKILL')
    await exited
  }
  return { url, close }
}
