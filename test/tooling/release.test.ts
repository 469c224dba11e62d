import { expect, test } from 'vitest'
import { checkOutRelease } from '../../scripts/release/checkOutRelease'
import { usesOnlyEntries } from '../../scripts/release/prepareTests'
import { isListedAs } from '../released/isListedAs'
import { createFolder } from '../support/createFolder'

test('a release that is not in the history is a clear error', () => {
  expect(() => checkOutRelease('0000000')).toThrow(/0000000 is not in the git history.*full clone/)
})

test.each([
  ["import 'xstate-async-hooks'", true],
  ["import '../visualizer/playground/recipe'", true],
  ["import '../src/inner'", false],
  ["import type { Inner } from '../src/inner'", false],
  ["await import('../visualizer/devtools/inner')", false],
  ["import './helper'", false],
])('a test that holds %s uses only entries: %s', (code, expected) => {
  const root = createFolder({
    'src/inner.ts': '',
    'visualizer/devtools/inner.tsx': '',
    'visualizer/playground/recipe.ts': "import 'xstate-async-hooks/core'",
    'test/helper.ts': "import './a.test'; export * from '../src/inner'",
    'test/a.test.ts': code,
  })
  expect(usesOnlyEntries(root, 'test/a.test.ts')).toBe(expected)
})

test.each([
  ['a.ts', 'polls again', true],
  ['a.ts', 'a read > polls again', true],
  ['a.ts', /polls/, true],
  ['a.ts', 'again', false],
  ['a.ts', 'a read', false],
  ['b.ts', 'polls again', false],
])('the entry %s, %s lists the test "a read > polls again" of a.ts: %s', (file, test, expected) => {
  expect(isListedAs({ file: 'a.ts', name: 'a read > polls again' }, { file, test, reason: '' })).toBe(expected)
})
