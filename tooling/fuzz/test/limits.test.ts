import { readdirSync, readFileSync } from 'node:fs'
import { SLOW_TESTS } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { DOCUMENTS } from './limits/documents.js'
import { FILES } from './limits/files.js'
import { NETWORK } from './limits/network.js'
import { config, nested } from './limits/setup.js'
import { SPACES } from './limits/spaces.js'
import { STRUCTURES } from './limits/structures.js'
import { YJS } from './limits/yjs.js'

const ROOT = new URL('../../../', import.meta.url)
const UNITS = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, TiB: 2 ** 40 }
const read = (path) => readFileSync(new URL(path, ROOT), 'utf8')

const [page] = read('docs/limits.md').split('## Other bounds')
const rows = [...page.matchAll(/^\| (.+?) +\| (\d[\d,]*)(?: ([KMGT]iB))?/gm)]
const LIMITS = new Map(rows.map(([, name, value, unit]) => [name, value.replaceAll(',', '') * (UNITS[unit] ?? 1)]))

/**
 * For each limit, `at(n)` tries the value n. `option` is a smaller limit, set by the option that the page names, where
 * the default is impractical. `stopsAt` is how a call that is let in is cut short, where the whole would take too long.
 * `below` and `above` are the nearest values, where not every one can be reached. `isSlow` leaves it to CI.
 */
const TRIALS = { ...STRUCTURES, ...DOCUMENTS, ...FILES, ...NETWORK, ...YJS, ...SPACES }

const UNTRIED = [
  // These take a minute and gigabytes to reach.
  'size of a document snapshot',
  'size of one write to a folder',
  // The pipes on the way take an unknown part of it. The command's own tests go well beyond it.
  'size of the messages waiting to be printed',
]

test('the page names every limit in the code, and no other', () => {
  const sources = ['packages', 'apps']
    .flatMap((parent) => readdirSync(new URL(parent, ROOT)).map((name) => `${parent}/${name}/src/`))
    .flatMap((folder) => readdirSync(new URL(folder, ROOT), { recursive: true }).map((file) => folder + file))
    .filter((path) => path.endsWith('.ts'))
  const names = sources.flatMap((path) => {
    // The sync protocol's fields pass their first argument on to checkLimit.
    const calls = path.endsWith('wire/messages.ts') ? 'list|text|bytes|count' : 'checkLimit'
    return [...read(path).matchAll(new RegExp(`\\b(?:${calls})\\(\\s*(['"])(.+?)\\1`, 'g'))].map((match) => match[2])
  })
  expect([...LIMITS.keys()].sort()).toEqual([...new Set(names)].sort())
})

test('every limit on the page is tried, or is known not to be', () => {
  expect([...Object.keys(TRIALS), ...UNTRIED].sort()).toEqual([...LIMITS.keys()].sort())
})

test.for(Object.keys(TRIALS))('the %s can reach its limit, but not pass it', async (name, { skip }) => {
  skip(TRIALS[name].isSlow === true && !SLOW_TESTS, 'slow: set SKEP_REQUIRE_ALL=1')
  const trial = typeof TRIALS[name] === 'function' ? { at: TRIALS[name] } : TRIALS[name]
  const limit = trial.option ?? LIMITS.get(name)
  const { at, stopsAt, below = limit, above = limit + 1 } = trial
  const outcomeAt = async (value) => {
    try {
      await at(value, limit)
      return 'accepted'
    } catch (error) {
      return `${error.code}: ${error.message}`
    }
  }
  expect(await outcomeAt(below)).toMatch(stopsAt ?? /^accepted$/)
  const refusal = await outcomeAt(above)
  expect(refusal).toMatch(/^LIMIT_EXCEEDED/)
  expect(refusal).toContain(`The ${name} is ${above}, above the limit of ${limit}.`)
})

test('a chapter can be nested 1,000 levels deep, but no deeper', async () => {
  const timeline = new TimelineWriter(await config())
  // The chapter is the first level.
  await timeline.append(nested(999))
  await expect(timeline.append(nested(1000))).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    details: { name: 'nesting of a JSON value', limit: 1000 },
  })
})
