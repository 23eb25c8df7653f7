/** The reserved file in which a site describes itself. docs/formats/files.md has its format. */
import { getBlob } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, isHex } from '@skep/hex'
import type { Manifest } from '@skep/manifest'
import type { ReadOptions } from '@skep/store'

/** A version that has a name, and whose files are kept for good. */
export interface Checkpoint {
  name: string
  /** The number of the version that it names. */
  version: number
  root: string
}

export interface Metadata {
  title?: string | undefined
  description?: string | undefined
  checkpoints: Checkpoint[]
}

export const METADATA_FILE = 'dat.json'
const VERSION = 1
const LARGEST_METADATA = 4 << 20

export function isReserved(path: string): boolean {
  return path.split('/').find(Boolean) === METADATA_FILE
}

export function reserved(): SkepError {
  return new SkepError('NOT_AUTHORIZED', `/${METADATA_FILE} is reserved for the site's own metadata.`, {
    fix: 'Use getInfo and configure, or give your file another name.',
  })
}

/** A website that was published in another way has none. */
export async function readMetadata(manifest: Manifest, options: ReadOptions): Promise<Metadata> {
  const entry = await manifest.get(METADATA_FILE, options)
  if (entry?.type !== 'file') return { checkpoints: [] }
  const bytes = await getBlob(manifest.store, entry.reference, { ...options, maxSize: LARGEST_METADATA })
  let fields: Record<string, unknown>
  try {
    fields = { ...JSON.parse(decodeUtf8(bytes)) }
  } catch (cause) {
    throw new SkepError('MALFORMED', `The site's ${METADATA_FILE} is not JSON.`, { cause })
  }
  const { version, title, description, checkpoints } = fields
  if (version !== VERSION) throw unsupportedVersion("site's metadata", version, VERSION)
  if (isText(title) && isText(description) && Array.isArray(checkpoints) && checkpoints.every(isCheckpoint))
    return { title, description, checkpoints }
  throw new SkepError('MALFORMED', `The site's ${METADATA_FILE} has a field of the wrong type.`)
}

export function writeMetadata(manifest: Manifest, { title, description, checkpoints }: Metadata): Promise<void> {
  if (!isText(title)) throw invalidArgument('title', 'text', title)
  if (!isText(description)) throw invalidArgument('description', 'text', description)
  const content = encodeUtf8(JSON.stringify({ version: VERSION, title, description, checkpoints }))
  checkLimit("size of a site's metadata", content.length, LARGEST_METADATA)
  return manifest.addFiles([{ path: METADATA_FILE, content }])
}

function isText(value: unknown): value is string | undefined {
  return value === undefined || typeof value === 'string'
}

function isCheckpoint(value: Partial<Checkpoint> | null): value is Checkpoint {
  return typeof value?.name === 'string' && Number.isSafeInteger(value.version) && isHex(value.root)
}
