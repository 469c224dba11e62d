import { expect, test } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

let served: ServedPage
test.beforeAll(async () => (served = await servePage('fast-stream.tsx', { mode: 'production' })))
test.afterAll(() => served.close())

for (const producer of ['generator', 'source']) {
  test(`a ${producer} that never rests lets the page paint and take a click`, async ({ page }) => {
    await page.goto(`${served.url}#${producer}`)
    await expect(page.getByRole('heading')).toHaveText('streaming')

    const painted = await page.evaluate(async () => {
      const values = new Set<number>()
      while (values.size < 10) {
        await new Promise(requestAnimationFrame)
        values.add(Number(document.querySelector('output')!.textContent))
      }
      return [...values]
    })
    expect(painted).toEqual([...painted].sort((a, b) => a - b))

    await page.getByRole('button', { name: 'Stop' }).click()
    await expect(page.getByRole('heading')).toHaveText('none')
  })
}
