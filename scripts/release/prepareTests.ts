import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { readImports } from '../readImports'

/** What the package is built from. All else in a release is its tests and their helpers. */
const LIBRARY = ['src', 'visualizer/devtools']
/** These test the repository's own tools, or pack and install it. */
const OTHER_SUBJECTS = /^test\/(tooling|package)\//

const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'))

/** Whether a test, with all the helpers that it imports, reaches the library only by its entries. */
export function usesOnlyEntries(root: string, test: string): boolean {
  const files = new Set([join(root, test)])
  for (const file of files) {
    if (LIBRARY.some((folder) => file.startsWith(join(root, folder) + sep))) return false
    for (const imported of readImports(file)) files.add(imported)
  }
  return true
}

/**
 * Fills `folder` with the release's tests, in which each entry means today's code. The release's own library is left
 * out, so no test can pass by running that. Returns the files to run and to compile.
 */
export function prepareTests(release: string, folder: string, target: 'build' | 'source'): string[] {
  rmSync(folder, { recursive: true, force: true })
  const isLeftOut = (path: string) => [...LIBRARY, 'dist', 'node_modules'].some((part) => path === join(release, part))
  cpSync(release, folder, { recursive: true, filter: (path) => !isLeftOut(path) })
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction')

  const tsconfig = readJson(join(release, 'tsconfig.json'))
  for (const entry of Object.keys(tsconfig.compilerOptions.paths)) {
    tsconfig.compilerOptions.paths[entry] = [relative(folder, findEntry(entry, target)).replaceAll(sep, '/')]
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig))

  const chosen = listTests(release).filter((test) => !OTHER_SUBJECTS.test(test) && usesOnlyEntries(release, test))
  for (const test of listTests(release)) if (!chosen.includes(test)) rmSync(join(folder, test))
  rmSync(join(folder, 'test/released'), { recursive: true, force: true })
  cpSync('test/released', join(folder, 'test/released'), { recursive: true })
  writeFileSync(
    join(folder, 'vitest.released.config.ts'),
    `import config from './vitest.config.ts'
    config.test.setupFiles = [config.test.setupFiles ?? [], 'test/released/skipOutdated.ts'].flat()
    for (const { test } of config.test.projects) delete test.exclude
    // Today's code lies outside this folder.
    config.server = { fs: { strict: false } }
    export default config`,
  )
  return listTests(folder)
}

function findEntry(entry: string, target: 'build' | 'source'): string {
  if (target === 'source') return readJson('tsconfig.json').compilerOptions.paths[entry][0]
  const { name, exports } = readJson('package.json')
  const file = exports[entry.replace(name, '.')]?.import.default
  if (!file) throw new Error(`The released entry ${entry} is gone from package.json.`)
  // Without its extension, the path means the code to Vitest and the declarations to TypeScript.
  return file.replace(/\.js$/, '')
}

const listTests = (root: string) =>
  readdirSync(join(root, 'test'), { recursive: true, encoding: 'utf8' })
    .map((file) => `test/${file.replaceAll(sep, '/')}`)
    .filter((file) => /(\.test|^test\/types\/.*)\.tsx?$/.test(file))
