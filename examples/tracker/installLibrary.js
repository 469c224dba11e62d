// Packs the library of this checkout, and installs it beside the app's other packages. An app of your own needs only
// `npm install xstate-async-hooks xstate`.
import { execSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'

const root = '../..'
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name))
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' })

const sources = [`${root}/package.json`, ...filesIn(`${root}/src`), ...filesIn(`${root}/visualizer`)]
const isOutdated = (output, inputs) => inputs.some((path) => changedAt(path) > changedAt(output))

if (isOutdated('node_modules/xstate-async-hooks', ['package.json', ...sources])) {
  const { name, version } = JSON.parse(readFileSync(`${root}/package.json`, 'utf8'))
  const tarball = `./${name}-${version}.tgz`
  console.log('Packing and installing the library. This can take a minute.')
  run('node scripts/installMissing.js', root)
  const isBuilt = !isOutdated(`${root}/dist/index.d.ts`, sources)
  run(`npm pack --ignore-scripts=${isBuilt} --loglevel=error --pack-destination examples/tracker`, root)
  rmSync('node_modules/xstate-async-hooks', { recursive: true, force: true })
  run(`npm install --no-save --include=dev --prefer-offline --no-audit --no-fund ${tarball}`)
  rmSync(tarball)
}
