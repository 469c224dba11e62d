import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { expect, test, vi } from 'vitest'
import { createFolder } from '../support/createFolder'

vi.setConfig({ testTimeout: 180_000 })

function checkDocs(readme: string[], guide: string[], others = {}) {
  const cwd = createFolder({ 'README.md': readme.join('\n'), 'docs/guide.md': guide.join('\n'), ...others })
  return spawnSync(process.execPath, [resolve('scripts/checkDocs.js')], { cwd, encoding: 'utf8' })
}

test('sound links and samples pass, each sample as a module of its own', () => {
  const result = checkDocs(
    ['[a](docs/guide.md#the-retry-option-1) [b](https://example.test) `[c](none.md)`', '```ts', 'const a = 1', '```'],
    ['# The `retry` option', '# The `retry` option', '[up](../README.md)', '```tsx', 'const a = <p />', '```'],
  )
  expect(result).toMatchObject({ status: 0, stderr: '', stdout: 'Pages: 2, samples: 2, problems: 0\n' })
})

test('broken links and samples fail, by page and line', () => {
  const { status, stderr } = checkDocs(
    ['[a](none.md) [b](docs/guide.md#none) <img src="none.png">', '```ts', 'declare global { const leak: 1 }', '```'],
    ['```ts', 'leak', '```', '1. In a list:', '', '   ```ts', '   // a', "   const a: number = ''", '   ```'],
  )
  expect(status).toBe(1)
  expect(stderr.trim().replaceAll('\\', '/').split('\n')).toEqual([
    'README.md: no file for the link none.md',
    'README.md: no heading for the link docs/guide.md#none',
    'README.md: no file for the link none.png',
    "docs/guide.md:2: Cannot find name 'leak'.",
    "docs/guide.md:8: Type 'string' is not assignable to type 'number'.",
  ])
})

test('the pages may have 32,000 words together, not counting the generated chart', () => {
  const half = Array(16_000).fill('word')
  expect(checkDocs(half, half, { 'docs/chart.md': 'more words' }).status).toBe(0)
  expect(checkDocs(half, half, { 'CHANGELOG.md': 'more' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('The manual has 32001 words, and may have 32000.'),
  })
})
