/** A site's title and description are in its metadata, and its index and error documents in its manifest. */
import type { Documents, Manifest } from '@skep/manifest'
import type { ReadOptions } from '@skep/store'
import { type Metadata, readMetadata, writeMetadata } from './metadata.js'

/** `index` is `index.html` in a new site. An empty name takes a document away. */
export interface SiteSettings extends Documents {
  title?: string | undefined
  description?: string | undefined
}

export async function applySettings(draft: Manifest, settings: SiteSettings, options: ReadOptions): Promise<void> {
  await writeMetadata(draft, withSettings(await readMetadata(draft, options), settings))
  await applyDocuments(draft, await draft.documents(options), settings, options)
}

export function withSettings(metadata: Metadata, settings: SiteSettings): Metadata {
  const { title = metadata.title, description = metadata.description } = settings
  return { ...metadata, title, description }
}

export async function applyDocuments(
  draft: Manifest,
  old: Documents,
  settings: SiteSettings,
  options: ReadOptions,
): Promise<void> {
  const { index = old.index, error = old.error } = settings
  await draft.setDocuments({ index: index || undefined, error: error || undefined }, options)
}

export async function sameDocuments(a: Manifest, b: Manifest, options: ReadOptions): Promise<boolean> {
  return JSON.stringify(await a.documents(options)) === JSON.stringify(await b.documents(options))
}
