import { ESLint } from 'eslint'
import { expect, test, vi } from 'vitest'

vi.setConfig({ testTimeout: 120_000 })

const eslint = new ESLint()

async function lint(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath })
  return messages.map(({ messageId, message }) => messageId ?? message)
}

test.each([
  ['src/machines/request/a.ts', "import '../../runtime/b'", 'upward'],
  ['src/policies/a.ts', "export type { B } from '../http/b'", 'upward'],
  ['src/errors/a.ts', "export * from '../policies/b'", 'upward'],
  ['src/http/a.ts', "void import('../hooks/b')", 'upward'],
  ['src/runtime/a.ts', "export type A = import('../cache/b').B", 'upward'],
  ['src/hooks/a.ts', "import '../../visualizer/b'", 'upward'],
  ['src/hooks/a.ts', "import '..'", 'upward'],
  ['src/runtime/a.ts', "import 'xstate-async-hooks/core'", 'upward'],
  ['src/core.ts', "export * from './hooks/b'", 'upward'],
  ['src/testing/a.ts', "import 'xstate-async-hooks'", 'upward'],
  ['src/runtime/a.ts', "import 'react'", 'react'],
  ['src/testing/a.ts', "import 'react-dom/client'", 'react'],
  ['src/cache/a.ts', "import '@xstate/react'", 'react'],
  ['src/cache/a.tsx', 'export const a = <p />', 'react'],
  ['src/utils/a.ts', 'export {}', 'unplaced'],
  ['src/hooks/a.ts', "import '../../test/support/server'", 'unplaced'],
  ['src/hooks/a.ts', 'export function one() { return 1 }', 'missingReturnType'],
])('%s may not hold: %s', async (file, code, problem) => {
  expect(await lint(file, code)).toEqual([problem])
})

test.each([
  ['src/machines/request/a.ts', "import '../../policies/b'; import '../pool/b'; import 'xstate'"],
  ['src/hooks/a.ts', "import '../http/b'; import '../errors/b'; import 'react'"],
  ['src/index.ts', "export * from './core'; export * from './hooks/b'"],
  ['visualizer/playground/a.tsx', "import 'xstate-async-hooks'; import 'xstate-async-hooks/hotkey'; import 'react'"],
])('%s may hold: %s', async (file, code) => {
  expect(await lint(file, code)).toEqual([])
})
