/** The bytes of blobs: checked against their IDs on the way out, and kept in holds of their own on the way in. */

import { type BlobSpace, getBlobSize, keepBlob, putBlob, readBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { type ByteSource, concatBytes, type HexInput, randomBytes, toHex } from '@skep/hex'
import { collect } from '@skep/internal/async'
import type { ReadOptions, Store } from '@skep/store'
import type { LogConfig, Scope } from '@skep/structure'
import { checkText, readOptions } from '@skep/structure/internal'
import type { Entry } from '@skep/tree'
import { SignedMap } from '@skep/tree/internal'
import { decodeListing, isListing, type Links, type Listing, TOKEN_SIZE } from './catalogue.js'
import { identify, parseId } from './id.js'
import { decodeStory, LARGEST_STORY } from './story.js'

/** A blob that is stored, and has yet to be listed. */
export interface Stored extends Listing {
  links: Links | undefined
}

export const FORMAT_NAME = 'skep/graph'
export const DEFAULT_MAX_SIZE: number = 2 ** 30
const TIME_SIZE = 6
/** Another tab may be between storing a blob and listing it, but not for this long. */
const ABANDONED_AFTER = 24 * 60 * 60 * 1000

/** The tokens of the adds that are under way in this process, which no jump of the clock may pass off as abandoned. */
const adding = /* @__PURE__ */ new Set<string>()

/** The signed map that lists a graph's blobs. Keeping it keeps each of them, in the hold that its token names. */
export function openCatalogue(config: LogConfig, scope?: Scope): SignedMap {
  const keep = async (entry: Entry, options: ReadOptions & { hold: string }): Promise<void> => {
    if (isListing(entry)) await new BlobHolds(config.store, options.hold).keep(decodeListing(entry), options)
  }
  return new SignedMap(config, { name: FORMAT_NAME, title: 'graph catalogue', keep }, scope)
}

/** Streams a blob. A wrong size is refused before the first piece, and a wrong hash after the last. */
export async function* readChecked(store: Store, listing: Listing, options: ReadOptions): AsyncGenerator<Uint8Array> {
  const { id, reference } = listing
  const read = readOptions(options)
  const isSound =
    (await getBlobSize(store, reference, read)) === parseId(id).size &&
    (yield* identify(readBlob(store, reference, read))) === id
  if (!isSound)
    throw new SkepError('MALFORMED', `The bytes that are listed as ${id} have another ID.`, { details: { id } })
}

export async function getChecked(
  store: Store,
  listing: Listing,
  options: ReadOptions & { maxSize?: number },
): Promise<Uint8Array<ArrayBuffer>> {
  checkLimit('size of a blob read into memory', parseId(listing.id).size, options.maxSize ?? DEFAULT_MAX_SIZE)
  return concatBytes(await collect(readChecked(store, listing, options)))
}

/**
 * The holds of a graph's blobs. Each add takes a new one, named by a token, so that a tab that removes a blob cannot
 * drop the chunks from under another that is adding it again.
 */
export class BlobHolds {
  readonly #store: Store
  readonly #parent: string
  readonly #secret: HexInput | undefined
  readonly #space: BlobSpace | undefined
  readonly #added: string[] = []

  constructor(store: Store, parent: string, { secret, space }: { secret?: HexInput; space?: BlobSpace } = {}) {
    this.#space = space
    this.#store = store
    this.#parent = `${parent}/blobs`
    this.#secret = secret
  }

  /** Stores content of any size in constant memory. If that fails, none of it stays held. Call {@link finish} in the end. */
  async put(source: ByteSource, { signal, tag }: { signal?: AbortSignal; tag?: number }): Promise<Stored> {
    const token = createToken()
    adding.add(token)
    this.#added.push(token)
    const head: Uint8Array[] = []
    let [id, size] = ['', 0]
    async function* identified(): AsyncGenerator<Uint8Array> {
      id = yield* identify(checkText(source, 'The blob'))
    }
    async function* pieces(): AsyncGenerator<Uint8Array> {
      for await (const piece of identified()) {
        size += piece.length
        if (size <= LARGEST_STORY) head.push(new Uint8Array(piece))
        yield piece
      }
    }
    const reference = await putBlob(this.#space ?? this.#store, pieces(), {
      hold: this.#name(token),
      secret: this.#secret,
      signal,
      tag,
    })
    const story = size <= LARGEST_STORY ? decodeStory(concatBytes(head)) : undefined
    return { id, reference, token, links: story && { type: story.type, rel: story.rel } }
  }

  /** Says that all that was put has been listed or given up. */
  finish(): void {
    for (const token of this.#added.splice(0)) adding.delete(token)
  }

  /** Makes sure that a listed blob is held here, which it is not if the key added it on another device. */
  async keep({ reference, token }: Listing, options: ReadOptions): Promise<void> {
    const hold = this.#name(token)
    if ((await this.#store.holds.get(hold)) === undefined)
      await keepBlob(this.#store, reference, { ...readOptions(options), hold })
  }

  async drop({ token }: Pick<Listing, 'token'>): Promise<void> {
    await this.#store.holds.drop(this.#name(token))
  }

  /** The tokens whose adds are over. One that a later reading of the catalogue lacks was left by a crash. */
  async settled(): Promise<string[]> {
    const tokens = (await this.#store.holds.list(this.#parent)).map(({ name }) => name.slice(this.#parent.length + 1))
    const ageOf = (token: string): number => Date.now() - Number.parseInt(token.slice(0, 2 * TIME_SIZE), 16)
    return tokens.filter(
      (token) => token.length === 2 * TOKEN_SIZE && !adding.has(token) && ageOf(token) > ABANDONED_AFTER,
    )
  }

  #name(token: string): string {
    return `${this.#parent}/${token}`
  }
}

/** `time ‖ random`, in hex. */
function createToken(): string {
  const time = Date.now().toString(16)
  return time.padStart(2 * TIME_SIZE, '0') + toHex(randomBytes(TOKEN_SIZE - TIME_SIZE))
}
