/** Drives Chromium or Firefox through one interface, Puppeteer's. Playwright needs a Firefox of its own making. */
import { type Browser, launch, type Page } from 'puppeteer-core'
import { onTestFinished } from 'vitest'
import { available, SLOW_TESTS } from './available.js'
import { CHROMIUM_FLAGS, findChromium, findProgram, servePage } from './browser.js'

export type { Browser, Page }
export type BrowserName = 'Chromium' | 'Firefox'

/** For `describe.for(BROWSERS)`. */
export const BROWSERS: readonly BrowserName[] = ['Chromium', 'Firefox']

/** Firefox looks no name up, so its own services stay out of reach, and it lets a script run for as long as it needs. */
const FIREFOX_PREFERENCES = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  'dom.max_script_run_time': 0,
}

function find(name: BrowserName): string | undefined {
  return name === 'Chromium' ? findChromium() : (process.env.FIREFOX_PATH ?? findProgram('firefox-esr', 'firefox'))
}

/** Whether the browser is on the PATH, or named by `CHROMIUM_PATH` or `FIREFOX_PATH`. */
export function hasBrowser(name: BrowserName): boolean {
  // The tests that run in both take twice as long in Firefox.
  return (name !== 'Firefox' || SLOW_TESTS) && available(name, find(name) !== undefined)
}

/** The system's browser, with a new profile. It can reach loopback and nothing else. */
export function launchBrowser(name: BrowserName): Promise<Browser> {
  const common = { executablePath: find(name), timeout: 120_000 }
  if (name === 'Firefox') return launch({ ...common, browser: 'firefox', extraPrefsFirefox: FIREFOX_PREFERENCES })
  // Chromium does not start as root with its sandbox on.
  return launch({ ...common, args: [...CHROMIUM_FLAGS, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])] })
}

/**
 * Opens a tab that runs `script`, and closes it when the test ends. Each call is a device with storage of its own.
 * `files` are served beside the script, by their paths.
 */
export async function openPage(browser: Browser, script: string, files: Record<string, string> = {}): Promise<Page> {
  const site = await servePage(script, files)
  const context = await browser.createBrowserContext()
  onTestFinished(() => context.close().finally(site.close))
  const page = await context.newPage()
  page.setDefaultTimeout(0)
  await page.goto(site.url)
  return page
}
