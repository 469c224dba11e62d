import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect } from '@playwright/test'
import { test } from './support/devtools'

test.use({ permissions: ['clipboard-read', 'clipboard-write'] })
test.beforeEach(({ page }) => page.clock.install())

/** Runs a file with Vitest, where the package's names lead to its source. */
function runWithVitest(source: string) {
  const root = test.info().outputPath()
  mkdirSync(root, { recursive: true })
  writeFileSync(join(root, 'copied.test.ts'), source)
  const alias = {
    'xstate-async-hooks/core': resolve('src/core.ts'),
    'xstate-async-hooks/testing': resolve('src/testing/index.ts'),
  }
  writeFileSync(join(root, 'vitest.config.js'), `export default ${JSON.stringify({ resolve: { alias } })}`)
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('node_modules/vitest/vitest.mjs'), 'run'], {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' },
  })
  return { status, output: stdout + stderr }
}

test('a run with a retry and a cancel is copied as a test, which passes', async ({ devtools, page }) => {
  devtools.failures = 1
  await devtools.open('devtools.tsx')
  await devtools.actor('todos').click()
  await expect(devtools.litState).toHaveText('backoff')
  await devtools.button('Hold').click()
  await page.clock.fastForward(300_000)
  await expect(devtools.litState).toHaveText('running')
  await devtools.button('Cancel').click()
  await devtools.button('Hold').click()
  await devtools.button('Reload').click()
  await expect(devtools.litState).toHaveText('polling.scheduled')
  await devtools.button('Add').click()
  await expect(devtools.markedLabels).toHaveText(['layer.confirm'])
  const actors = await devtools.list('Actors').locator('.name').allTextContents()

  await devtools.actor('todos').click()
  await devtools.button('Copy as test').click()
  await expect(page.getByRole('dialog')).toContainText('Copied.')
  const source = await page.evaluate(() => navigator.clipboard.readText())
  expect(source).toMatch(/status: 503.*'backoff'.*attempt: 2.*request\.cancel\(\).*'cancelled'.*Buy milk/s)
  expect(source).not.toContain('NOT COPIED')
  expect(runWithVitest(source)).toEqual({ status: 0, output: expect.stringMatching(/Tests +1 passed/) })
  expect(runWithVitest(source.replace('limit: 3', 'limit: 0')).status).toBe(1)

  await page.keyboard.press('Escape')
  await expect(devtools.button('Copy as test')).toBeFocused()
  await expect(devtools.list('Actors').locator('.name')).toHaveText(actors)
})

test('with no clipboard, the test is shown', async ({ devtools, page }) => {
  await page.addInitScript('delete Navigator.prototype.clipboard')
  await devtools.open('devtools.tsx')
  await devtools.button('Copy as test').click()
  await expect(page.getByRole('dialog')).toContainText('Select the test, and copy it.')
  await expect(page.getByLabel('Source')).toHaveValue(/test\('profile'/)
})
