/** Joins the sides of a forked site: one more version has the files that each device changed. */
import { collect } from '@skep/internal/async'
import type { Entry, Manifest } from '@skep/manifest'
import type { ReadOptions } from '@skep/store'
import { canonicalJson, type Divergence, type FeedUpdate, type Merged, nextTimestamp } from '@skep/structure'
import { type Effect, Replay } from '@skep/structure/internal'
import { type Checkpoint, isReserved, readMetadata, writeMetadata } from './metadata.js'
import type { Site } from './site.js'
import { filesHold } from './storage.js'

/** @param ours - What was the latest on this device. Where several changed a file, it wins. */
export async function mergeSite(
  site: Site,
  ours: Manifest,
  fork: Divergence<FeedUpdate>,
  given: ReadOptions,
): Promise<Merged<FeedUpdate>> {
  const options = { ...given, hold: undefined }
  const { value: common } = await fork.iterate({ ...options, to: fork.from, reverse: true }).next()
  const base = await site.manifestAt(common?.value.reference, options)
  const stateOf = async (manifest: Manifest): Promise<Map<string, Entry | undefined>> => {
    const state = new Map<string, Entry | undefined>()
    for await (const { path, after } of base.diff(manifest, options)) if (!isReserved(path)) state.set(path, after)
    return state
  }
  const [replay, sides] = [new Replay<Entry>(canonicalJson), [ours]]
  for await (const { values, isForked } of fork.steps()) {
    const effects: Effect<Entry>[] = []
    for (const { reference } of values.filter(({ reference }) => reference !== undefined)) {
      sides.push(await site.manifestAt(reference, options))
      effects.push({ state: await stateOf(sides.at(-1) as Manifest) })
    }
    replay.step(effects, isForked)
  }

  const [draft, own] = [ours.clone({ hold: filesHold(site) }), await stateOf(ours)]
  for (const [path, { value, isUndone }] of replay.result()) {
    if (own.has(path)) continue
    const entry = isUndone ? await base.get(path, options) : value
    await (entry ? draft.add(path, entry, options) : draft.remove(path, options))
  }
  await mergeSettings(draft, base, sides, fork, options)

  const root = await draft.save(options)
  const lasts = fork.repeated.length > 0 ? fork.repeated.slice(-1).map(({ value }) => value) : fork.tips
  for (const { reference } of lasts) {
    const last = await site.manifestAt(reference, options)
    const isSame =
      (await last.diff(draft, options).next()).done &&
      canonicalJson(await last.documents(options)) === canonicalJson(await draft.documents(options))
    if (!isSame)
      return { drafts: [{ reference: root, timestamp: nextTimestamp(...fork.tips.map(({ timestamp }) => timestamp)) }] }
  }
  return { drafts: [] }
}

/** A setting that this device left alone is the last that another changed. All checkpoints stay, under their new numbers. */
async function mergeSettings(
  draft: Manifest,
  base: Manifest,
  sides: readonly Manifest[],
  fork: Divergence<FeedUpdate>,
  options: ReadOptions,
): Promise<void> {
  const settingsOf = async (one: Manifest) => ({
    ...(await readMetadata(one, options)),
    ...(await one.documents(options)),
  })
  const [common, [ours, ...others]] = [await settingsOf(base), await Promise.all(sides.map(settingsOf))]
  const pick = (name: 'title' | 'description' | 'index' | 'error'): string | undefined =>
    ([...others, ours].findLast((side) => side?.[name] !== common[name]) ?? common)[name]

  const numbers = new Map<string | undefined, number>()
  for (const { index, value } of [...(await collect(fork.iterate({ ...options, from: fork.from }))), ...fork.repeated])
    if (!numbers.has(value.reference)) numbers.set(value.reference, index)
  const checkpoints = new Map<string, Checkpoint>()
  for (const checkpoint of [ours, ...others].flatMap((side) => side?.checkpoints ?? [])) {
    // Two devices may have given one name to different versions.
    const isTaken = (checkpoints.get(checkpoint.name)?.root ?? checkpoint.root) !== checkpoint.root
    const isKnown = [...checkpoints.values()].some(
      ({ name, root }) => root === checkpoint.root && name.startsWith(checkpoint.name),
    )
    const name = isTaken ? `${checkpoint.name} (${checkpoint.root.slice(0, 8)})` : checkpoint.name
    const version =
      checkpoint.version < fork.from ? checkpoint.version : (numbers.get(checkpoint.root) ?? checkpoint.version)
    if (!(isTaken && isKnown)) checkpoints.set(name, { ...checkpoint, name, version })
  }
  const sorted = [...checkpoints.values()].sort((a, b) => a.version - b.version)
  await writeMetadata(draft, { title: pick('title'), description: pick('description'), checkpoints: sorted })
  await draft.setDocuments({ index: pick('index'), error: pick('error') }, options)
}
