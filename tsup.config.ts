import { copyFile } from 'node:fs/promises'
import { readFileSync, rmSync } from 'node:fs'
import { transform } from 'esbuild'
import { defineConfig, type Options } from 'tsup'
import { mergeImports } from './scripts/mergeImports'

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'))

const entry = Object.fromEntries(
  Object.entries<[string]>(compilerOptions.paths).map(([name, [source]]) => [name.split('/')[1] ?? 'index', source]),
)

const split: Options = {
  entry,
  format: 'esm',
  target: 'es2022',
  // For 'browser', esbuild would replace process.env.NODE_ENV, which is for the app's bundler to decide.
  platform: 'neutral',
  // Entries must share one copy of each class and context.
  splitting: true,
}

export const esm: Options = { ...split, plugins: [{ name: 'merge-imports', renderChunk: mergeImports }] }

// tsup's own split CommonJS puts a statement before "use client", and rewrites `await import()` into a form that
// Next cannot build when an optional peer is absent. So this is split as ESM, and each file is then converted.
async function toCommonJs(source: string) {
  const { code } = await transform(source, { format: 'cjs', banner: '"use strict";' })
  return { code }
}

const cjs: Options = {
  ...split,
  outExtension: () => ({ js: '.cjs' }),
  plugins: [{ name: 'to-commonjs', renderChunk: toCommonJs }],
  // devalue has no CommonJS build. In ESM it stays an import, which a bundle that does not hydrate drops whole.
  noExternal: ['devalue'],
  onSuccess: () => copyFile('node_modules/devalue/LICENSE', 'dist/devalue.LICENSE'),
}

const declarations: Options = {
  entry,
  format: ['esm', 'cjs'],
  dts: { only: true, compilerOptions: { ignoreDeprecations: '6.0' } },
}

export default defineConfig(() => {
  // The three builds run side by side, so with `clean` one could delete another's files.
  rmSync('dist', { recursive: true, force: true })
  return [esm, cjs, declarations]
})
