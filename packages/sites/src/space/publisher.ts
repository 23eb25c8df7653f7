import { isSkepError } from '@skep/errors'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { withLock } from '@skep/manifest/internal'
import type { ReadOptions } from '@skep/store'
import { type AppendOptions, type Draft, nextTimestamp } from '@skep/structure'
import { briefly, readOptions, unlessUnavailable } from '@skep/structure/internal'
import { writeMetadata } from '../metadata.js'
import { type Edit, notHere } from '../publisher.js'
import type { Version } from '../site.js'
import { checkQuota, filesHold, prune, type QuotaConfig, takeBack } from '../storage.js'
import { addToDirectory } from './directory.js'
import type { Reached, SpaceSite } from './site.js'
import { digestOf, draftOf } from './step.js'

/** Makes one new version on top of all that this device can read, unless `edit` changes nothing. */
export function publishInSpace(
  site: SpaceSite,
  config: QuotaConfig,
  edit: Edit,
  options: ReadOptions,
  given: AppendOptions,
): Promise<Version> {
  const [{ space, store }, hold] = [site, filesHold(site)]
  const writing = { ...readOptions(given), tag: given.tag }
  let [result, isFull]: [Version | undefined, boolean] = [undefined, false]

  const build = async (since: number): Promise<Draft[]> => {
    const { snapshot, lasts = [], isWhole = true } = (await latestOf(site, options)) ?? {}
    const before = (snapshot?.manifest ?? (await site.manifestAt(undefined, options))).clone({ hold })
    if (snapshot?.merged) await writeMetadata(before, snapshot.merged.metadata)
    const base = snapshot && (await before.save(options))
    const latest = snapshot && { ...snapshot, root: base as string }
    const draft = await edit(before.clone(), latest)
    const root = await draft.save(options)
    if (snapshot && root === base) {
      result = {
        version: snapshot.version,
        root: snapshot.root,
        timestamp: snapshot.timestamp,
        author: snapshot.author,
      }
      return []
    }
    isFull = await checkQuota(site, before, draft, config, options)
    if (snapshot === undefined) await addToDirectory(site, writing)
    await space.include(addressesSince(site, since), writing)
    const now = nextTimestamp(snapshot?.timestamp)
    const clock = lasts.reduce((max, { clock }) => (clock < max ? max : clock + 1n), BigInt(now))
    const timestamp = Math.floor(now / 1000) * 1000
    result = { version: (snapshot?.version ?? -1) + 1, root, timestamp, author: space.member }
    const seen = isWhole ? digestOf(space.keyring.locator, lasts) : undefined
    return [draftOf({ base, root, timestamp, clock, seen })]
  }

  return withLock(site, async () => {
    await space.authorize(writing)
    const position = await store.holds.position(hold)
    // What an unfinished write left in the hold is not put there again, and must still be listed as part of the space.
    const mark = `skep/${site.hold}/unlisted`
    const unlisted = await store.private.get(mark)
    const since = Math.min(position, unlisted ? Number(decodeUtf8(unlisted)) : position)
    await store.private.put(mark, encodeUtf8(String(since)))
    try {
      const updates = await site.logs.own().log.append(() => build(since), writing)
      if (updates.length > 0) await store.private.delete(mark)
    } catch (error) {
      // Whatever prevents this also prevented the write, and is the error to report.
      await takeBack(site, position).catch(() => {})
      throw isSkepError(error, 'CHUNK_MISSING') && result === undefined ? notHere(site, error) : error
    }
    if (isFull) await prune(site, options).catch(unlessUnavailable)
    return result as Version
  })
}

/** With something to build on, a write waits only a moment for the remotes: what it has not seen is merged with it later. */
async function latestOf(site: SpaceSite, options: ReadOptions): Promise<Reached | undefined> {
  const asked = await briefly(options, async (options) => ({ reached: await site.reach(undefined, options) }))
  if (asked) return asked.reached
  const here = await site.reach(undefined, { ...options, local: true }).catch(unlessUnavailable)
  return here ?? site.reach(undefined, options)
}

async function* addressesSince(site: SpaceSite, since: number): AsyncGenerator<string> {
  for await (const { addresses } of site.store.holds.entries(filesHold(site), { since })) yield* addresses
}
