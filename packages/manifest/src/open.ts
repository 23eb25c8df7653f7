import { type Format, getBlob, parseReference } from '@skep/blobs'
import { isMantarayNode } from '@skep/blobs/internal'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import type { Codec } from './codec.js'
import { Manifest } from './manifest.js'
import { mantarayCodec } from './mantaray.js'
import { beginsAsJsonNode, swarmCodec } from './swarm-0.5.js'
import { leaf, Trie } from './trie.js'
import type { ManifestOptions } from './types.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A reference is to plain content, where a manifest is needed. */
    NOT_A_MANIFEST: true
  }
}

/** The kind of manifest to make. Neither its format nor its encryption can change later. */
export interface CreateOptions extends ManifestOptions {
  /** `bee` for mantaray, the default, or `swarm-0.5`. */
  format?: Format
  /** Encrypts every node, and every file given to `addFiles`. The root then includes the key. */
  encrypt?: boolean
}

/** `hold` is where edits are written. */
export type OpenOptions = ManifestOptions & Omit<ReadOptions, 'hold'>

/** What {@link buildManifest} starts from, and how it stores the result. */
export interface BuildOptions extends CreateOptions, OpenOptions {
  /** The root of a manifest to start from. Its format and encryption carry over: a plain one cannot be encrypted. */
  from?: HexInput
}

/** The payload of one chunk, which is all of most roots. */
const FIRST_READ = 4096

/** An empty manifest, in memory until it is saved. */
export function createManifest(store: Store, options: CreateOptions = {}): Manifest {
  const { format = 'bee', secret, encrypt = false } = options
  if (typeof store?.putMany !== 'function') throw invalidArgument('store', 'what openStore resolves to', store)
  if (format !== 'bee' && format !== 'swarm-0.5') throw invalidArgument('format', '"bee" or "swarm-0.5"', format)
  const config = { ...options, encrypt: encrypt || secret !== undefined }
  return new Manifest(store, new Trie(store, codecOf(format, config)), leaf(), config)
}

/**
 * Reads the root of a manifest of either format, encrypted or not.
 * @throws {@link SkepError} `NOT_A_MANIFEST`, `MALFORMED` or `CHUNK_MISSING`
 */
export async function openManifest(store: Store, reference: HexInput, options: OpenOptions = {}): Promise<Manifest> {
  const manifest = await openIfManifest(store, reference, options)
  if (manifest !== undefined) return manifest
  throw new SkepError('NOT_A_MANIFEST', `${parseReference(reference).slice(0, 64)} is not a manifest.`, {
    fix: 'Read it as raw content.',
  })
}

/** {@link openManifest}, but plain content gives `undefined`. Only its first chunk is read. */
export async function openIfManifest(
  store: Store,
  root: HexInput,
  options: OpenOptions = {},
): Promise<Manifest | undefined> {
  const reference = parseReference(root)
  const reading = { signal: options.signal, timeout: options.timeout, local: options.local }
  const start = await getBlob(store, reference, { ...reading, length: FIRST_READ })
  const format = isMantarayNode(start) ? 'bee' : beginsAsJsonNode(start) ? 'swarm-0.5' : undefined
  if (format === undefined) return undefined

  const encrypt = reference.length > 64
  const config = { ...options, encrypt, secret: encrypt ? options.secret : undefined }
  const trie = new Trie(store, codecOf(format, config))
  const top = { reference, node: start.length < FIRST_READ ? await trie.parse(start, undefined, reading) : undefined }
  await trie.load(top, reading)
  return new Manifest(store, trie, top, config)
}

/**
 * Makes or changes a manifest, and resolves to its root. If `edit` fails, or the process dies, nothing stays held.
 * What it writes goes to `hold`, or else to {@link manifestHold}. What it shares with `from` stays in the holds that have it.
 *
 * @example
 * ```ts
 * const root = await buildManifest(store, {}, (manifest) => manifest.addFiles([{ path: 'a.txt', content: 'hello' }]))
 * const entry = await (await openManifest(store, root)).get('a.txt')
 * ```
 */
export function buildManifest(
  store: Store,
  options: BuildOptions,
  edit: (manifest: Manifest) => unknown,
): Promise<string> {
  return store.holds.stage(options.hold ?? { parent: 'manifest', name: manifestHold }, async (hold) => {
    const manifest = await startManifest(store, { ...options, hold })
    await edit(manifest)
    return manifest.save(options)
  })
}

/** The manifest to edit: that of `from`, or else an empty one. */
export async function startManifest(store: Store, options: BuildOptions): Promise<Manifest> {
  if (options.from === undefined) return createManifest(store, options)
  const manifest = await openManifest(store, options.from, options)
  if (manifest.blobOptions.encrypt || !(options.encrypt || options.secret !== undefined)) return manifest
  throw new SkepError(
    'INVALID_ARGUMENT',
    'The manifest is not encrypted, so what is added to it would not be either.',
    {
      fix: 'Add the files to a new, encrypted manifest, or leave out "encrypt" and "secret".',
    },
  )
}

/** The hold that {@link buildManifest} writes to unless another is named. It leaves out the key of an encrypted root. */
export function manifestHold(reference: HexInput): string {
  return `manifest/${parseReference(reference).slice(0, 64)}`
}

function codecOf(format: Format, { encrypt, secret }: { encrypt: boolean; secret?: unknown }): Codec {
  return format === 'bee'
    ? mantarayCodec({ encrypted: encrypt, obfuscate: encrypt && secret === undefined })
    : swarmCodec
}
