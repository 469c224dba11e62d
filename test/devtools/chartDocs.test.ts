import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'

test('the check of the generated docs passes on fresh files, and names one that differs', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'chart-docs-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  const command = [resolve('node_modules/tsx/dist/cli.mjs'), '--tsconfig', resolve('tsconfig.json')]
  const generate = (...args: string[]) =>
    spawnSync(process.execPath, [...command, resolve('scripts/generateChartDocs.ts'), ...args], {
      cwd,
      encoding: 'utf8',
    })

  generate()
  appendFileSync(join(cwd, 'docs/images/chart.svg'), ' ')
  const { status, stdout, stderr } = generate('--check')
  expect(status).toBe(1)
  expect(stdout).toContain('docs/chart.md is up to date.')
  expect(stderr).toContain('docs/images/chart.svg is out of date.')
}, 120_000)
