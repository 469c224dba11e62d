import type { LaunchOptions } from '@playwright/test'
import { findOnPath } from './findOnPath'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

/** Launches the browser in `CHROMIUM_PATH`, else one on `PATH`, else the one that Playwright installed. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM_PATH || findOnPath(NAMES),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
}
