// Prints what each import of the built package adds to an app, and fails if one is over its budget.
import { gzipSync } from 'node:zlib'
import { build, type BuildOptions } from 'esbuild'
import manifest from '../package.json'
import { budgets, peers } from './budgets'

const allPeers = Object.keys(manifest.peerDependencies)
const reactOnly = ['react', 'react-dom']

function bundle(contents: string, options: Pick<BuildOptions, 'external' | 'tsconfig' | 'tsconfigRaw'>) {
  return build({
    stdin: { contents, resolveDir: process.cwd() },
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
    logLevel: 'error',
    ...options,
  })
}

async function gzippedKilobytes(contents: string, external: string[]): Promise<number> {
  // With no `paths`, the package's name leads to its own `exports`, and so to `dist`.
  const { outputFiles } = await bundle(contents, { external, tsconfigRaw: {} })
  return gzipSync(outputFiles[0]!.contents, { level: 9 }).length / 1000
}

/** Each folder's share of the minified bytes. This bundles the source, since the build merges files. */
async function sharesOf(contents: string): Promise<string> {
  const { metafile } = await bundle(contents, { external: allPeers, tsconfig: 'tsconfig.json' })
  const { bytes, inputs } = Object.values(metafile.outputs)[0]!
  const byFolder = new Map<string, number>()
  for (const [file, { bytesInOutput }] of Object.entries(inputs)) {
    const folder = /^\w+\/((?:machines\/)?\w+)/.exec(file)?.[1] ?? file
    byFolder.set(folder, (byFolder.get(folder) ?? 0) + (100 * bytesInOutput) / bytes)
  }
  const largest = [...byFolder].filter(([, share]) => share >= 2).sort(([, a], [, b]) => b - a)
  return largest.map(([folder, share]) => `${folder} ${share.toFixed(0)}%`).join(', ')
}

console.log('| Import | Ours, kB | Budget | With XState |\n| --- | --: | --: | --: |')
for (const { title, code, budget } of budgets) {
  const size = await gzippedKilobytes(code, allPeers)
  const withXState = await gzippedKilobytes(code, [...reactOnly, 'elkjs'])
  console.log(`| ${title} | ${size.toFixed(1)} | ${budget.toFixed(1)} | ${withXState.toFixed(1)} |`)
  if (size <= budget) continue
  console.error(`${title} is over its budget in bench/budgets.ts.`)
  process.exitCode = 1
}

console.log('\n| Other libraries | kB |\n| --- | --: |')
for (const { title, code } of peers)
  console.log(`| ${title} | ${(await gzippedKilobytes(code, reactOnly)).toFixed(1)} |`)

for (const names of ['{ useAsync }', '*'])
  console.log(`\nOf ${names}: ${await sharesOf(`export ${names} from 'xstate-async-hooks'`)}`)
