import { rollup } from 'rollup'

/**
 * Leaves one import for each package. esbuild writes one for each source file, and where a peer is external, an app's
 * bundler keeps them all. tsup's `treeshake` would do this too, but it strips "use client".
 */
export async function mergeImports(source: string): Promise<{ code: string }> {
  const directive = /^"use client";/.exec(source)?.[0] ?? ''
  const bundle = await rollup({
    input: 'chunk',
    external: (id) => id !== 'chunk',
    makeAbsoluteExternalsRelative: false,
    treeshake: false,
    plugins: [{ name: 'chunk', resolveId: (id) => id, load: () => source.slice(directive.length) }],
  })
  const { output } = await bundle.generate({ banner: directive })
  return { code: output[0].code }
}
