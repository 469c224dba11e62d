import { expect, test } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

for (const mode of ['development', 'production'] as const) {
  test.describe(`hooks in callbacks in ${mode}`, () => {
    let served: ServedPage
    test.beforeAll(async () => (served = await servePage('hooks-in-callback.tsx', { mode })))
    test.afterAll(() => served.close())

    test('a click and a form action read Formik, and typing does not render the button', async ({ page }) => {
      const errors: string[] = []
      page.on('pageerror', (error) => errors.push(error.message))
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
      await page.goto(served.url)
      const button = page.getByRole('button', { name: 'Upper case' })
      const mountCommits = mode === 'development' ? '2' : '1'

      await page.getByLabel('Title').pressSequentially('hello')
      await button.click()
      await expect(page.getByLabel('Title')).toHaveValue('HELLO')
      await page.getByRole('button', { name: 'Save' }).click()
      await expect(page.getByRole('status')).toHaveText('HELLO')
      await expect(button).toHaveAttribute('data-commits', mountCommits)
      expect(errors).toEqual([])
    })
  })
}
