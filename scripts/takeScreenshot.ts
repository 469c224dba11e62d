// Writes the README's picture: the playground and the devtools, during the second backoff of a real retry.
import { chromium, expect as quickExpect } from '@playwright/test'
import { createServer } from 'vite'
import { launchOptions } from '../test/e2e/support/chromium'

const path = 'docs/images/devtools.png'
const expect = quickExpect.configure({ timeout: 60_000 })

const server = await createServer({ root: 'visualizer/playground', logLevel: 'error', server: { port: 0, hmr: false } })
const browser = await chromium.launch(launchOptions)
try {
  await server.listen()
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, deviceScaleFactor: 1.25 })
  const litState = page.locator('.state[data-active] .name')

  // The page's clock moves only when it is told to, so that the picture is the same on a slow machine.
  await page.clock.install({ time: new Date(2026, 0, 1, 9) })
  await page.clock.pauseAt(new Date(2026, 0, 1, 10))
  await page.route('**/api/forecast', async (route) => {
    await page.clock.runFor(1500)
    await route.continue()
  })
  await page.goto(`${server.resolvedUrls!.local[0]}#retry`)
  await expect(page.getByText('Attempt 2 of 4 starts in')).toBeVisible()
  await page.clock.runFor(2000)
  await expect(page.getByText('Attempt 3 of 4 starts in')).toBeVisible()
  await page.clock.runFor(2600)
  // The layout engine needs a timer of its own.
  await expect.poll(() => page.clock.runFor(1).then(() => litState.allTextContents())).toEqual(['backoff'])
  await page.screenshot({ path, animations: 'disabled' })
  console.log(`Wrote ${path}.`)
} finally {
  await browser.close()
  await server.close()
}
