import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { beforeAll, expect, inject, test } from 'vitest'
import { compilerOptions } from '../../tsconfig.json'
import { createApp, type App } from './createApp'

let app: App
beforeAll(async () => {
  app = await createApp(inject('tarball'), ['xstate', '@xstate/react', 'react', '@types/react'])
})

test.each([
  ['bundler', 'esnext', 'ts'],
  ['nodenext', 'nodenext', 'mts'],
  ['nodenext', 'nodenext', 'cts'],
])('a library that re-exports results and machines compiles with %s (%s, .%s)', async (resolution, module, type) => {
  const at = (name: string) => join(app.folder, name)
  copyFileSync(at('library.ts'), at(`index.${type}`))
  // Apart from the library, or these would give TypeScript names that a real one has not imported.
  const everyEntry = Object.keys(compilerOptions.paths).map((entry, index) => `export * as e${index} from '${entry}'`)
  writeFileSync(at(`entries.${type}`), everyEntry.join('\n'))

  const flags = `--strict --declaration --emitDeclarationOnly --outDir out --target es2022 --module ${module}`
  const tsc = [resolve('node_modules/typescript/bin/tsc'), ...flags.split(' '), '--moduleResolution', resolution]
  await app.node(...tsc, `index.${type}`, `entries.${type}`)

  const declarations = readFileSync(at(`out/index.d.${type}`), 'utf8')
  expect(declarations).toContain('useUser')
  expect(declarations).not.toMatch(/node_modules|\/dist\//)
})
