/** The manifest that has every version of a list's table, by the time from which it counts. */
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { type Manifest, openIfManifest } from '@skep/manifest'
import type { ReadOptions, Store } from '@skep/store'

export interface Version {
  /** In Unix seconds. */
  time: number
  /** The reference of its table. */
  table: string
  /** The reference of its grantees, encrypted for the publisher. The history that a Bee upload begins has none. */
  grantees: string | undefined
}

/** Paths count down from this, so that the newest version comes first. */
const END_OF_TIME = 2n ** 63n - 1n
const GRANTEES_KEY = 'encryptedglref'
const MOST_VERSIONS = 10_000

/**
 * Newest first, and at least one.
 * @throws {@link SkepError} `MALFORMED` if the reference is not that of a history.
 */
export async function* readVersions(store: Store, history: HexInput, options: ReadOptions): AsyncGenerator<Version> {
  const manifest = await openIfManifest(store, history, options)
  let count = 0
  for await (const entry of manifest?.format === 'bee' ? manifest.walk('', options) : []) {
    if (entry.type !== 'file' || !/^\d{19}$/.test(entry.path)) throw notAHistory()
    checkLimit('count of versions in an access history', ++count, MOST_VERSIONS)
    yield {
      time: Number(END_OF_TIME - BigInt(entry.path)),
      table: entry.reference,
      grantees: entry.metadata?.[GRANTEES_KEY],
    }
  }
  if (count === 0) throw notAHistory()
}

/** The newest version that is not after `time`, or else the oldest. */
export async function versionAt(store: Store, history: HexInput, time: number, options: ReadOptions): Promise<Version> {
  let found: Version | undefined
  for await (found of readVersions(store, history, options)) if (found.time <= time) break
  return found as Version
}

export function addVersion(
  manifest: Manifest,
  { time, table, grantees }: Version,
  options: ReadOptions,
): Promise<void> {
  const metadata = grantees === undefined ? undefined : { [GRANTEES_KEY]: grantees }
  return manifest.add(String(END_OF_TIME - BigInt(time)), { reference: table, metadata }, options)
}

function notAHistory(): SkepError {
  return new SkepError('MALFORMED', 'The reference is not that of an access history.', {
    fix: 'Give the history address that was made with the protected reference.',
  })
}
