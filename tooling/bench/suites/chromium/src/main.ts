import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { median, report } from '@skep/bench'
import { bundle, launchChromium, servePage } from '@skep/testing/browser'
import { type Browser, costOf, longestTask } from './measure.js'
import type { Work } from './page.js'

const ROUNDS = Number(process.env.SKEP_ROUNDS ?? 3)
const WRITES = 300
const BLOB_MIB = 8
const WORKS: Work[] = ['put', 'post', 'putBlob', 'getBlob', 'syncBlob', 'syncPosts']

const source = readFileSync(new URL('./page.ts', import.meta.url), 'utf8')
/** A built checkout of an earlier release, to measure beside this one. */
const baseline = process.env.SKEP_BASELINE
const scripts = [source]
if (baseline) {
  scripts.push(
    source.replace(/'@skep\/(.+)'/g, (_, name) => JSON.stringify(join(baseline, `packages/${name}/dist/index.js`))),
  )
}
const sites = await Promise.all(scripts.map(async (script) => servePage(await bundle(script, import.meta.dirname))))
const browser = await launchChromium()

/** Measures each work once, in a new page. */
async function round<T>(
  url: string,
  measure: (browser: Browser, work: () => Promise<unknown>) => Promise<T>,
): Promise<Record<Work, T>> {
  const page = await browser.newPage()
  await page.goto(url)
  await page.evaluate(`prepare(${WRITES}, ${BLOB_MIB << 20})`)
  const results: Partial<Record<Work, T>> = {}
  for (const work of WORKS) results[work] = await measure(browser, () => page.evaluate(`run('${work}')`))
  await page.close()
  return results as Record<Work, T>
}

try {
  type Round = Record<Work, { cpu: number; time: number }>
  const rounds = sites.map((): Round[] => [])
  for (let i = 0; i < ROUNDS; i++)
    for (const [at, { url }] of sites.entries()) rounds[at]?.push(await round(url, costOf))

  const [ours = [], theirs] = rounds
  const cpu = (of: Round[], work: Work): number => median(of.map((each) => each[work].cpu))
  const inPuts = (of: Round[], by: 'cpu' | 'time'): number => median(of.map(({ post, put }) => post[by] / put[by]))
  report('A bare IndexedDB put, processor time', cpu(ours, 'put') / WRITES, 'ms')
  report('A post to a channel, processor time', cpu(ours, 'post') / WRITES, 'ms')
  for (const [by, label] of [
    ['cpu', 'in bare puts'],
    ['time', 'in bare puts, by the clock'],
  ] as const) {
    report(`  ${label}`, inPuts(ours, by), '×', { atMost: 5 })
    if (theirs) report('    at the baseline', inPuts(theirs, by), '×')
  }
  for (const work of ['putBlob', 'getBlob', 'syncBlob'] as const) {
    report(`${work}, processor time`, cpu(ours, work) / BLOB_MIB, 'ms/MiB')
    const target = work === 'putBlob' ? { atLeast: 2 } : undefined
    if (theirs) report('  the baseline ÷ this', cpu(theirs, work) / cpu(ours, work), '×', target)
  }

  // Tracing costs time, so it has a round of its own.
  const longest = await round(sites[0]?.url ?? '', longestTask)
  for (const work of WORKS.slice(1))
    report(`Longest task on the page's thread, ${work}`, longest[work], 'ms', { atMost: 50 })
} finally {
  await browser.close()
  for (const site of sites) site.close()
}
