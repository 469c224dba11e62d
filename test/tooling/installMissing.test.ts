import { spawnSync } from 'node:child_process'
import { chmodSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test, vi } from 'vitest'
import { createFolder } from '../support/createFolder'

vi.setConfig({ testTimeout: 60_000 })

const packages = { '': {}, 'node_modules/a': { version: '2.0.0' }, 'node_modules/b': { optional: true } }

/** Runs the script with an `npm` that prints its arguments and fails with status 7. */
function installMissing(files: Record<string, string>) {
  const cwd = createFolder({
    'package-lock.json': JSON.stringify({ packages }),
    npm: '#!/bin/sh\necho npm "$@"\nexit 7\n',
    'npm.cmd': '@echo npm %*\r\n@exit /b 7\r\n',
    ...files,
  })
  chmodSync(join(cwd, 'npm'), 0o755)
  const env = { ...process.env, PATH: cwd }
  return spawnSync(process.execPath, [resolve('scripts/installMissing.js')], { cwd, env, encoding: 'utf8' })
}

test('with everything installed it does nothing', () => {
  const result = installMissing({ 'node_modules/a/package.json': '{ "version": "2.0.0" }' })
  expect(result).toMatchObject({ status: 0, stdout: '' })
})

test.each([
  ['a fresh clone', {}, 'npm ci --include=dev'],
  ['a missing package', { 'node_modules/c/package.json': '{}' }, 'npm install --no-save --include=dev'],
  ['an old version', { 'node_modules/a/package.json': '{ "version": "1.0.0" }' }, 'npm install --no-save'],
])("with %s it installs, and ends with npm's status", (_, files, command) => {
  expect(installMissing(files)).toMatchObject({ status: 7, stdout: expect.stringContaining(command) })
})
