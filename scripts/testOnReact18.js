// Runs the suite in a copy of the project that has React 18 installed. An alias would not reach the `react` that
// other packages import. Arguments go to Vitest.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'

const version = '18.3.1'
const copy = join('.cache', 'react-18')

mkdirSync(copy, { recursive: true })
for (const name of readdirSync(copy)) {
  if (name !== 'node_modules') rmSync(join(copy, name), { recursive: true })
}
const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
  encoding: 'utf8',
})
for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(copy, file))

function run(command, args) {
  const env = { ...process.env, EXPECTED_REACT_VERSION: version }
  // On Windows npm is a batch file, which only a shell can start.
  const shell = command === 'npm' && process.platform === 'win32'
  const { status } = spawnSync(command, args, { cwd: copy, env, shell, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

const flags = ['--no-save', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--loglevel=error']
run('npm', ['install', ...flags, `react@${version}`, `react-dom@${version}`])
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)])
