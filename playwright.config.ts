import { defineConfig } from '@playwright/test'
import { launchOptions } from './test/e2e/support/chromium'

// Playwright empties its output folder on start, so each run gets its own. Workers load this file again and
// inherit the name through the environment.
process.env.E2E_RUN_ID ??= `${Date.now()}-${process.pid}`

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  outputDir: `test-results/${process.env.E2E_RUN_ID}`,
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { browserName: 'chromium', launchOptions },
})
