/** Applies steps that were made without knowledge of each other. It works in memory, so a reader writes nothing. */
import type { Manifest } from '@skep/manifest'
import type { ReadOptions } from '@skep/store'
import { isReserved, type Metadata, readMetadata } from '../metadata.js'
import type { Contents, Site } from '../site.js'
import type { Placed } from './step.js'

interface Merging {
  manifest: Manifest
  metadata: Metadata
}

/** Each path and each setting ends as the last step that changed it left it. A step counts whole or not at all. */
export async function replay(
  site: Site,
  start: Manifest,
  steps: readonly Placed[],
  excuse: (error: unknown, step: Placed) => Promise<undefined>,
  options: ReadOptions,
): Promise<Contents> {
  if (steps.length === 0 && start.reference !== undefined) return { manifest: start }
  const roots = start.reference === undefined ? [] : [start.reference]
  let merging: Merging = { manifest: start, metadata: await readMetadata(start, options) }
  for (const step of steps) {
    try {
      const [before, after] = await Promise.all([
        site.manifestAt(step.base, options),
        site.manifestAt(step.root, options),
      ])
      merging = await apply(merging, before, after, options)
      roots.push(step.root)
    } catch (error) {
      await excuse(error, step)
    }
  }
  return { manifest: merging.manifest, merged: { roots, metadata: merging.metadata } }
}

async function apply(merging: Merging, before: Manifest, after: Manifest, options: ReadOptions): Promise<Merging> {
  let { metadata } = merging
  const manifest = merging.manifest.clone()
  for await (const { path, after: entry } of before.diff(after, options)) {
    if (isReserved(path))
      metadata = amend(metadata, await readMetadata(before, options), await readMetadata(after, options))
    else await (entry ? manifest.add(path, entry, options) : manifest.remove(path, options))
  }
  const documents = changed(await before.documents(options), await after.documents(options), ['index', 'error'])
  if (Object.keys(documents).length > 0) await manifest.setDocuments(documents, options)
  return { manifest, metadata }
}

function amend(metadata: Metadata, before: Metadata, after: Metadata): Metadata {
  const checkpoints = [...metadata.checkpoints]
  for (const added of after.checkpoints.filter(({ name }) => before.checkpoints.every((old) => old.name !== name))) {
    const namesake = checkpoints.find(({ name }) => name === added.name)
    // Two people may have given one name to different versions.
    if (namesake?.root !== added.root)
      checkpoints.push(namesake ? { ...added, name: `${added.name} (${added.root.slice(0, 8)})` } : added)
  }
  return { ...metadata, ...changed(before, after, ['title', 'description']), checkpoints }
}

function changed<T>(before: T, after: T, names: readonly (keyof T)[]): Partial<T> {
  const fields: Partial<T> = {}
  for (const name of names) if (before[name] !== after[name]) fields[name] = after[name]
  return fields
}
