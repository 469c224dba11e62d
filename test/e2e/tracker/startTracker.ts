import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { promisify, stripVTControlCharacters } from 'node:util'
import { test as base } from '@playwright/test'

const cwd = fileURLToPath(new URL('../../../examples/tracker', import.meta.url))

/** Starts the example with the command in its README, on a free port. Its server begins with fresh data. */
async function startTracker() {
  // In a process group of its own, so that Vite ends with npm.
  const npm = spawn('npm', ['start', '--', '--host', '127.0.0.1', '--port', '0'], {
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  // Its output closes once Vite has ended too, and has given up its lock on the folder.
  const exited = once(npm, 'close')
  const url = await new Promise<string>((resolve, reject) => {
    let output = ''
    npm.stdout.on('data', (chunk) => {
      const [, url] = /(http:\/\/127\.0\.0\.1:\d+)\//.exec(stripVTControlCharacters((output += chunk))) ?? []
      if (url) resolve(url)
    })
    exited.then(() => reject(new Error(`The tracker did not start:\n${output}`)), reject)
  })

  async function close() {
    process.kill(-npm.pid!, 'SIGTERM')
    await exited
  }
  return { url, close }
}

/** Gives each test a tracker of its own, at `baseURL`. */
export const test = base.extend<object, { installed: void }>({
  // `npm start` would install too, but within the time of the first test.
  installed: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      await promisify(execFile)('npm', ['run', 'prestart'], { cwd })
      await provide()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  baseURL: async ({ installed: _ }, provide) => {
    const { url, close } = await startTracker()
    await provide(url)
    await close()
  },
})
