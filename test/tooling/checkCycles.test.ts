import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { expect, test, vi } from 'vitest'
import { createFolder } from '../support/createFolder'

vi.setConfig({ testTimeout: 120_000 })

function checkCycles(files: Record<string, string>) {
  const cwd = createFolder({
    'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { library: ['./src/index.ts'] } } }),
    ...files,
  })
  const command = [resolve('node_modules/tsx/dist/cli.mjs'), resolve('scripts/checkCycles.ts')]
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' })
  return { status, cycles: stderr.split('\n').filter(Boolean) }
}

test('two ways to one file, a comment and a string are no cycle', () => {
  expect(
    checkCycles({
      'src/index.ts': "export * from './a'; export * from './b'",
      'src/a.ts': "import './b'",
      'src/b.ts': "// import './a'\nexport const sample = \"import './a'\"",
      'visualizer/app.tsx': "import 'library'; import 'react'",
    }),
  ).toEqual({ status: 0, cycles: [] })
})

test('a cycle is found through every kind of import', () => {
  expect(
    checkCycles({
      'src/a.ts': "import type { B } from './b'",
      'src/b.ts': "export type { C } from './c'",
      'src/c/index.ts': "export type C = import('../a').A",
      'src/index.ts': "void import('../visualizer/app')",
      'src/self.ts': "export * as self from './self.ts'",
      'visualizer/app.tsx': "import 'library'",
    }),
  ).toEqual({
    status: 1,
    cycles: [
      'src/a.ts → src/b.ts → src/c/index.ts → src/a.ts',
      'src/index.ts → visualizer/app.tsx → src/index.ts',
      'src/self.ts → src/self.ts',
    ],
  })
})
