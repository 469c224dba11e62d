import type { LaunchOptions } from '@playwright/test'
import { launchOptions } from '../test/e2e/support/chromium'

/** A Chromium whose page can collect garbage and read the exact size of its heap. */
export const benchLaunchOptions: LaunchOptions = {
  ...launchOptions,
  args: [...launchOptions.args!, '--js-flags=--expose-gc', '--enable-precise-memory-info'],
}
