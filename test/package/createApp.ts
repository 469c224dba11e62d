import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { inject } from 'vitest'
import { devDependencies } from '../../package.json'

export interface App {
  folder: string
  /** Runs Node in the app, and gives what it printed. */
  node(...args: string[]): Promise<string>
}

/** An app outside the checkout, with the files of consumer/, the package from `source`, and only the `others` named. */
export async function createApp(source: string, others: (keyof typeof devDependencies)[]): Promise<App> {
  const folder = mkdtempSync(join(inject('workspace'), 'app-'))
  cpSync(new URL('consumer', import.meta.url), folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')

  // Vitest's NODE_PATH leads back into the checkout, where every package would be found.
  const env = { ...process.env, NODE_PATH: '' }
  const run = (command: string, args: string[]) =>
    promisify(execFile)(command, args, { cwd: folder, env }).then(
      ({ stdout }) => stdout.trim(),
      (error) => Promise.reject(new Error(error.message + error.stdout)),
    )

  const pinned = others.map((name) => `${name}@${devDependencies[name]}`)
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source, ...pinned])
  // Node 20.19 can require() an ES module, which would hide a broken CommonJS build.
  return { folder, node: (...args) => run(process.execPath, ['--no-experimental-require-module', ...args]) }
}
