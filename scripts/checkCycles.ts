// Fails if files of src or visualizer import each other in a circle. An import of types counts too.
import { readdirSync, readFileSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import { readImports } from './readImports'

const { paths } = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions
const files = ['src', 'visualizer']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => resolve(folder, file)))
  .filter((file) => /\.tsx?$/.test(file) && !relative('.', file).includes('node_modules'))
  .sort()
const imports = new Map(files.map((file) => [file, readImports(file, paths)]))

/** The shortest chain of imports that leads from `start` back to it. */
function findCycle(start: string): string[] | undefined {
  const chains = new Map([[start, [start]]])
  for (const [file, chain] of chains) {
    for (const next of imports.get(file) ?? []) {
      if (next === start) return [...chain, start]
      if (!chains.has(next)) chains.set(next, [...chain, next])
    }
  }
}

// Each file that lies on a cycle is shown in at least one.
const shown = new Set<string>()
for (const file of files) {
  const cycle = shown.has(file) ? undefined : findCycle(file)
  if (!cycle) continue
  for (const member of cycle) shown.add(member)
  console.error(cycle.map((member) => relative('.', member).replaceAll(sep, '/')).join(' → '))
}
if (shown.size) process.exitCode = 1
console.log(`${shown.size} of ${files.length} files lie on an import cycle.`)
