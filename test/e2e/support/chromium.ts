import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import type { LaunchOptions } from '@playwright/test'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

function findOnPath(): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? []
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file))
}

/** Launches the browser in `CHROMIUM_PATH`, else one on `PATH`, else the one that Playwright installed. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM_PATH || findOnPath(),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
}
