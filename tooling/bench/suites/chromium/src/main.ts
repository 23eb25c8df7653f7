import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { median, report } from '@skep/bench'
import { bundle, launchChromium, servePage } from '@skep/testing/browser'
import type { Round } from './page.js'

const ROUNDS = Number(process.env.SKEP_ROUNDS ?? 3)
const BLOB_MB = (16 << 20) / 1e6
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
const rounds = sites.map((): Round[] => [])
try {
  for (let i = 0; i < ROUNDS; i++) {
    for (const [at, { url }] of sites.entries()) {
      const page = await browser.newPage()
      await page.goto(url)
      rounds[at]?.push(await page.evaluate<Round>('round()'))
      await page.close()
    }
  }
} finally {
  await browser.close()
  for (const site of sites) site.close()
}

const [ours = [], theirs] = rounds
const time = (of: Round[], work: keyof Round): number => median(of.map((round) => round[work].time))
const putsPerPost = (of: Round[]): number => median(of.map(({ post, put }) => post.time / put.time))
report('A bare IndexedDB put', time(ours, 'put'), 'ms')
report('A post to a channel', time(ours, 'post'), 'ms')
report('  in bare puts', putsPerPost(ours), '×', { atMost: 5 })
if (theirs) report('  in bare puts, at the baseline', putsPerPost(theirs), '×')
for (const work of ['putBlob', 'getBlob', 'sync'] as const) {
  report(`${work}, 16 MiB`, BLOB_MB / (time(ours, work) / 1000), 'MB/s')
  const target = work === 'putBlob' ? { atLeast: 2 } : undefined
  if (theirs) report('  ÷ the baseline', time(theirs, work) / time(ours, work), '×', target)
}
for (const work of ['post', 'putBlob', 'getBlob', 'sync'] as const)
  report(`Longest hold on the page's thread, ${work}`, median(ours.map((round) => round[work].held)), 'ms', {
    atMost: 50,
  })
