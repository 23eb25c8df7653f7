import {
  type Chunk,
  encryptChunk,
  type Format,
  PAYLOAD_SIZE,
  SPAN_SIZE,
  toContentChunks,
  toContentChunksInParallel,
} from '@skep/chunk'
import { cipherInPlace } from '@skep/chunk/internal'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, randomBytes, toHex } from '@skep/hex'
import { yieldToPage } from '@skep/internal/async'
import { currentSecret, deriveKey, keyDeriver, type Secret } from './secret.js'
import { branchesOf, readSpan, writeSpan } from './span.js'
import { isFullSubtree } from './swarm-0.5.js'

/** All that decides which chunks some content becomes, and so its reference. */
export interface SplitOptions {
  /** Whose tree to build: `bee` (the default) or `swarm-0.5`. Readers need not be told. */
  format?: Format
  /** Encrypts each chunk with a random key. The reference is then twice as long, and different every time. */
  encrypt?: boolean
  /** Encrypts with keys derived from these 32 bytes and the content, so that equal content gives an equal reference. */
  secret?: Secret
  /** Adds parities and replicas of the root: `erasureCoding(level)` from `@skep/blobs/erasure`. */
  redundancy?: Redundancy
}

/** Made by `erasureCoding`, which is on a subpath so that only those who write parities bundle it. */
export interface Redundancy {
  readonly level: number
  parities(children: readonly Chunk[], encrypted: boolean): Chunk[]
  replicas(root: Chunk): Chunk[]
}

/** The stored form of some chunks, with what their references will need. */
export interface Sealed {
  chunks: Chunk[]
  keys: Uint8Array[] | undefined
  sizes: number[]
}

const FULL_SIZE = SPAN_SIZE + PAYLOAD_SIZE
/** A few milliseconds of encrypting. */
const LEAVES_PER_STEP = 16

interface Subtree {
  reference: string
  chunk: Chunk
  size: number
}

/** Builds a blob's tree from the leaves up, keeping only the unfinished group of each level. */
export class Splitter {
  readonly #format: Format
  readonly #keyFor: ((address: Uint8Array) => Uint8Array) | undefined
  readonly #encrypted: boolean
  readonly #redundancy: Redundancy | undefined
  readonly #branches: number
  readonly #levels: Subtree[][] = []
  #made: Chunk[] = []

  constructor({ format = 'bee', encrypt = false, secret, redundancy }: SplitOptions) {
    this.#format = checkFormat(format)
    this.#keyFor = secret === undefined ? undefined : keyDeriver(currentSecret(secret), 'skep/chunk-key')
    this.#encrypted = encrypt || secret !== undefined
    if (redundancy !== undefined && typeof redundancy?.parities !== 'function')
      throw invalidArgument('redundancy', 'erasureCoding(level), from "@skep/blobs/erasure"', redundancy)
    if (redundancy && format !== 'bee') throw invalidArgument('The format of a blob with redundancy', '"bee"', format)
    this.#redundancy = redundancy
    this.#branches = branchesOf(redundancy?.level ?? 0, this.#encrypted)
  }

  /** Encrypts and hashes chunks given as `span ‖ payload`, whose bytes it takes over. */
  seal(plain: Uint8Array[]): Sealed {
    const sizes = plain.map((data) => readSpan(data).size)
    const keys = this.#keys(plain.length, this.#keyFor && toContentChunks(plain))
    const datas = keys?.map((key, i) => this.#encrypt(plain[i] as Uint8Array, key)) ?? plain
    return { chunks: toContentChunks(datas), keys, sizes }
  }

  /** {@link seal} for many leaves: on worker threads where there are any, and on a page in short steps. */
  async sealInParallel(plain: Uint8Array[]): Promise<Sealed> {
    const sizes = plain.map((data) => readSpan(data).size)
    const keys = this.#keys(plain.length, this.#keyFor && (await toContentChunksInParallel(plain)))
    const datas = keys ? [] : plain
    for (const [i, key] of keys?.entries() ?? []) {
      if (i % LEAVES_PER_STEP === LEAVES_PER_STEP - 1) await yieldToPage()
      datas.push(this.#encrypt(plain[i] as Uint8Array, key))
    }
    return { chunks: await toContentChunksInParallel(datas), keys, sizes }
  }

  /** Adds the next leaves. Returns them, and the chunks that they complete. */
  add(leaves: Sealed): Chunk[] {
    for (const subtree of this.#name(leaves)) this.#add(0, subtree)
    return this.#made.splice(0)
  }

  /** The remaining chunks. Of all that were returned, the root is the last but for its replicas. */
  finish(): { reference: string; chunks: Chunk[] } {
    let carried: Subtree | undefined
    for (const [level, pending] of this.#levels.entries()) {
      const group = carried ? [...pending, carried] : pending
      const [only] = group
      const isTop = level === this.#levels.length - 1
      const wraps =
        this.#format === 'swarm-0.5' && !isTop && !carried && only && isFullSubtree(only.size, this.#branches)
      carried = group.length > 1 || wraps ? this.#parentOf(group) : only
    }
    const { reference, chunk } = carried ?? this.#sealOne(new Uint8Array(SPAN_SIZE))
    return { reference, chunks: this.#made.splice(0).concat(this.#redundancy?.replicas(chunk) ?? []) }
  }

  #add(level: number, subtree: Subtree): void {
    this.#levels[level] ??= []
    const group = this.#levels[level]
    if (group.push(subtree) === this.#branches) this.#add(level + 1, this.#parentOf(group.splice(0)))
  }

  #parentOf(children: readonly Subtree[]): Subtree {
    const size = children.reduce((sum, child) => sum + child.size, 0)
    const chunks = children.map((child) => child.chunk)
    const parities = this.#redundancy?.parities(chunks, this.#encrypted) ?? []
    this.#made.push(...parities)
    const references = [...children.map((child) => child.reference), ...parities.map(({ address }) => address)]
    const data = fromHex('00'.repeat(SPAN_SIZE) + references.join(''))
    writeSpan(data, size, this.#redundancy?.level)
    return this.#sealOne(data)
  }

  #sealOne(data: Uint8Array): Subtree {
    return this.#name(this.seal([data]))[0] as Subtree
  }

  #name({ chunks, keys, sizes }: Sealed): Subtree[] {
    this.#made = this.#made.concat(chunks)
    return chunks.map((chunk, i) => {
      const reference = chunk.address + (keys ? toHex(keys[i] as Uint8Array) : '')
      return { chunk, reference, size: sizes[i] as number }
    })
  }

  /** With a secret, a key comes from the address of the chunk in the `clear`. */
  #keys(count: number, clear: Chunk[] | undefined): Uint8Array[] | undefined {
    const keyFor = this.#keyFor
    if (keyFor) return clear?.map(({ address }) => keyFor(fromHex(address)))
    if (!this.#encrypted) return undefined
    const random = randomBytes(32 * count)
    return Array.from({ length: count }, (_, i) => random.subarray(32 * i, 32 * (i + 1)))
  }

  #encrypt(data: Uint8Array, key: Uint8Array): Uint8Array {
    const format = this.#format
    if (data.length === FULL_SIZE) return cipherInPlace(data, key, format)
    if (format === 'bee') return encryptChunk(data, key)
    // Swarm 0.5 hides the span with key stream that also covers the payload, so padding with zeros would give it away.
    const filler = encryptChunk(new Uint8Array(SPAN_SIZE), deriveKey(key, 'skep/padding'))
    filler.set(data)
    return cipherInPlace(filler, key, format)
  }
}

/** Copies content into leaves, each `span ‖ payload`. Only the last piece of a blob may end in part of a leaf. */
export function cutLeaves(content: Uint8Array): Uint8Array[] {
  const buffer = new Uint8Array(content.length + Math.ceil(content.length / PAYLOAD_SIZE) * SPAN_SIZE)
  const leaves: Uint8Array[] = []
  for (let from = 0, to = 0; from < content.length; from += PAYLOAD_SIZE, to += FULL_SIZE) {
    const payload = content.subarray(from, from + PAYLOAD_SIZE)
    const data = buffer.subarray(to, to + FULL_SIZE)
    writeSpan(data, payload.length)
    data.set(payload, SPAN_SIZE)
    leaves.push(data)
  }
  return leaves
}

function checkFormat(format: unknown): Format {
  if (format === 'bee' || format === 'swarm-0.5') return format
  throw invalidArgument('format', '"bee" or "swarm-0.5"', format)
}
