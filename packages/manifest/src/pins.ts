/** A pin is the counted hold `pin/<address>`. Its reference, which may have a key, is noted in the private space. */
import { getBlobSize, parseReference } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { decodeUtf8, encodeUtf8, type HexInput } from '@skep/hex'
import type { Store } from '@skep/store'
import { type ContentOptions, keepContent } from './chunks.js'
import { withLock } from './lock.js'
import { openIfManifest } from './open.js'

/** A reference that is kept with all that is below it. */
export interface Pin {
  reference: string
  /** Whether it is plain content, or was pinned as that. */
  raw: boolean
  /** The length of the content, or of a manifest's root node. */
  size: number
  /** How many times it is pinned. */
  count: number
  /** What it keeps in the store. */
  chunks: number
  bytes: number
}

const VERSION = 1

/**
 * Fetches all that is under a reference, raw or manifest, and keeps it until it is unpinned as often as it was pinned.
 * @throws {@link SkepError} `CHUNK_MISSING` if any of it cannot be had. Nothing is pinned then.
 */
export async function pin(store: Store, root: HexInput, options: Omit<ContentOptions, 'outlines'> = {}): Promise<Pin> {
  const reference = parseReference(root)
  const hold = holdOf(reference)
  return withLock({ store, hold }, async () => {
    const known = await readPin(store, hold)
    const raw = options.raw === true || (await openIfManifest(store, reference, options)) === undefined
    if (known === undefined || (known.raw && !raw)) {
      const size = await getBlobSize(store, reference, options)
      await keepContent(store, [reference], { ...options, raw, hold })
      await store.private.put(`skep/${hold}`, encodeUtf8(JSON.stringify({ version: VERSION, reference, raw, size })))
    }
    await store.holds.pin(hold)
    return (await readPin(store, hold)) as Pin
  })
}

/**
 * Takes off one pin, or `all`, and resolves to how many are left. With the last, the data can be collected, unless
 * another hold has it.
 * @throws {@link SkepError} `NOT_FOUND`
 */
export async function unpin(store: Store, reference: HexInput, options: { all?: boolean } = {}): Promise<number> {
  const hold = holdOf(reference)
  return withLock({ store, hold }, async () => {
    if ((await readPin(store, hold)) === undefined)
      throw new SkepError('NOT_FOUND', `${hold.slice('pin/'.length)} is not pinned.`)
    let left = await store.holds.unpin(hold)
    while (options.all && left > 0) left = await store.holds.unpin(hold)
    if (left === 0) await store.private.delete(`skep/${hold}`)
    return left
  })
}

/** The pin of a reference, or `undefined` if it is not pinned. */
export async function getPin(store: Store, reference: HexInput): Promise<Pin | undefined> {
  return readPin(store, holdOf(reference))
}

/** In order of reference. */
export async function listPins(store: Store): Promise<Pin[]> {
  const pins = await Promise.all((await store.holds.list('pin')).map(({ name }) => readPin(store, name)))
  return pins.filter((found) => found !== undefined)
}

function holdOf(reference: HexInput): string {
  return `pin/${parseReference(reference).slice(0, 64)}`
}

async function readPin(store: Store, name: string): Promise<Pin | undefined> {
  const [hold, note] = await Promise.all([store.holds.get(name), store.private.get(`skep/${name}`)])
  if (!hold?.pins || note === undefined) return undefined
  const { version, reference, raw, size } = JSON.parse(decodeUtf8(note))
  if (version !== VERSION) throw unsupportedVersion('record of a pin', version, VERSION)
  return { reference, raw, size, count: hold.pins, chunks: hold.chunks, bytes: hold.bytes }
}
