import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { build } from 'esbuild'

export type Measure = (...args: Parameters<typeof measure>) => Promise<Awaited<ReturnType<typeof measure>>>

/**
 * Adds the scenarios to the page, on the package that is built in `folder`. Each build gets a React and an XState of
 * its own, so that what the engine learns from one does not slow the other.
 */
export async function loadBuild(page: Page, folder: string): Promise<Measure> {
  const { outputFiles } = await build({
    entryPoints: ['bench/page/main.ts'],
    alias: { 'xstate-async-hooks': join(folder, 'dist/index.js') },
    tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    write: false,
    logLevel: 'error',
  })
  await page.addScriptTag({ content: outputFiles[0]!.text })
  const handle = await page.evaluateHandle(() => measure)
  return (...args) => handle.evaluate((measure, args) => measure(...args), args)
}
