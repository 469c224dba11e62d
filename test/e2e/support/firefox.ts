import puppeteer, { type Browser } from 'puppeteer-core'
import { findOnPath } from './findOnPath'

// Playwright drives only its own build of Firefox. Puppeteer drives any, over WebDriver BiDi.

/** Beyond what Puppeteer's profile turns off, such as updates, telemetry and safe browsing. */
const noBackgroundNetworking = {
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  // No name is looked up, so whatever is left reaches no host. The tests use 127.0.0.1.
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,',
}

/** Launches the Firefox in `FIREFOX_PATH`, else one on `PATH`. */
export function launchFirefox(): Promise<Browser> {
  const executablePath = process.env.FIREFOX_PATH || findOnPath(['firefox-esr', 'firefox'])
  if (!executablePath) throw new Error('Install Firefox, or set FIREFOX_PATH.')
  return puppeteer.launch({
    browser: 'firefox',
    executablePath,
    extraPrefsFirefox: noBackgroundNetworking,
    // Without this, a release build ignores `services.settings.server`.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    defaultViewport: { width: 1280, height: 720 },
    timeout: 90_000,
  })
}
