// Runs before `npm start` and `npm test`, on a fresh clone too, so it can import nothing but Node itself.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

function isInstalled(folder, version) {
  try {
    return readJson(`${folder}/package.json`).version === version
  } catch {
    return false
  }
}

// Optional packages are mostly binaries for other platforms.
const missing = Object.entries(readJson('package-lock.json').packages).filter(
  ([folder, { version, optional }]) => folder && !optional && !isInstalled(folder, version),
)

if (missing.length > 0) {
  console.log(`Installing what is missing (${missing.length} packages).`)
  // `npm ci` starts by deleting node_modules, which is too much for a few packages.
  const command = existsSync('node_modules') ? 'install --no-save' : 'ci'
  // NODE_ENV=production would leave the tools out, and `prepare` would build a dist that nothing here reads.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund'
  process.exitCode = spawnSync(`npm ${command} ${flags}`, { shell: true, stdio: 'inherit' }).status ?? 1
}
