import { expect, type Page } from '@playwright/test'
import { test } from './support/devtools'

/** What the page holds after a garbage collection, in MB. Large strings are outside the heap proper. */
async function memoryOf(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page)
  await session.send('HeapProfiler.collectGarbage')
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage')
  return (usedSize + backingStorageSize) / 1e6
}

test('data is shown as text, whatever it holds', async ({ devtools, page }) => {
  await devtools.open('devtools-load.tsx')
  await expect(devtools.list('Actors')).toContainText('<img src=x')
  for (const text of [
    '"<img src=x',
    '1180591620717411303424n',
    '<div#root>',
    '(10,000,000 characters)',
    '(circular)',
  ]) {
    await expect(devtools.values).toContainText(text)
  }
  await devtools.values.getByRole('button', { name: 'rows: Array(100,000)' }).click()
  await devtools.button('Show more (99,950 left)').click()
  await expect(devtools.button('Show more (99,900 left)')).toBeVisible()
  expect((await devtools.values.textContent())!.length).toBeLessThan(5000)

  await devtools.button('Send event').click()
  await devtools.actor('send event').click()
  await expect(devtools.values).toContainText('SyntheticBaseEvent')
  await expect(page.locator('img')).toHaveCount(0)
  expect(await page.evaluate('window.hacked')).toBeUndefined()
})

test('the log does not keep old data alive', async ({ devtools, page }) => {
  await devtools.open('devtools-load.tsx')
  const before = await memoryOf(page)
  for (let round = 0; round < 20; round++) await devtools.button('Load 10 MB').click()
  await expect(devtools.values).toContainText('runCount 21')
  // All of it would be 200 MB. React keeps the render before the last.
  expect((await memoryOf(page)) - before).toBeLessThan(40)
})

test('with 1,000 actors, memory levels off and the panel renders only the rows in view', async ({ devtools, page }) => {
  test.slow()
  await devtools.open('devtools-load.tsx')
  let runs = 0
  const runUntil = async (total: number) => {
    while (runs < total) {
      await devtools.button('Run 1,000').click()
      await page.waitForFunction(`counts.runs === ${(runs += 1000)}`)
    }
    return memoryOf(page)
  }
  const start = await memoryOf(page)
  const at10k = await runUntil(10_000)
  const at20k = await runUntil(20_000)
  // The bars reach their cap only now, and they are all that may still grow.
  expect(at20k - at10k).toBeLessThan((at10k - start) / 4)

  await devtools.panel.getByLabel('All actors').check()
  await expect(devtools.list('Events').getByRole('option').first()).toHaveAttribute('aria-setsize', '5000')
  for (const view of ['Timeline', 'Chart'] as const) {
    await devtools.show(view)
    await expect(devtools.list('Actors').getByRole('option').first()).toHaveAttribute('aria-setsize', '1002')
    expect(await devtools.panel.locator('*').count()).toBeLessThan(1000)
  }
  await devtools.list('Actors').press('End')
  await expect(devtools.actor('row 999')).toBeInViewport()
  await devtools.button('Reset').click()
  await expect(devtools.litState).toHaveText('idle')
})
