/** The list of a space's sites. Whoever makes the first version of one adds it. */

import { SkepError } from '@skep/errors'
import { fromHex, toHex } from '@skep/hex'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { type AppendOptions, type FeedUpdate, Log, type SpaceAccess } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { PerWriter } from '@skep/structure/internal/many-writers'
import type { Known } from '../site.js'
import { SpaceSite } from './site.js'

const FORMAT = { name: 'skep/sites', decode }

export async function listSpaceSites(known: Known, given: ReadOptions): Promise<string[]> {
  const options = readOptions(given)
  const records = await directoryOf(known).each(({ log }) => collect(log.iterate(options)), options)
  const sites = [...new Set(records.flat().map(({ value }) => value))].sort().map((one) => new SpaceSite(known, one))
  // A site is listed just before its first version is written, which may then have failed.
  const lengths = await Promise.all(sites.map((site) => site.length(options)))
  return sites.filter((_, i) => lengths[i]).map(({ url }) => url)
}

export async function addToDirectory({ known, reference }: SpaceSite, options: AppendOptions): Promise<void> {
  await directoryOf(known)
    .own()
    .log.append(() => [{ payload: fromHex(reference) }], options)
}

function directoryOf({ space, scope }: Known): PerWriter<{ log: Log<string> }> {
  const config = { space: space as SpaceAccess, name: '' }
  return new PerWriter(config, FORMAT.name, (one) => ({ log: new Log(one, FORMAT, scope) }), scope)
}

function decode({ payload }: FeedUpdate): string {
  if (payload.length === 32) return toHex(payload)
  throw new SkepError('MALFORMED', 'It is not the reference of a site.')
}
