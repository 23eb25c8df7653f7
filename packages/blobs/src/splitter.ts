import { type Chunk, encryptChunk, type Format, PAYLOAD_SIZE, SPAN_SIZE, toContentChunks } from '@skep/chunk'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { deriveKey } from './secret.js'
import { branchesOf, readSpan, writeSpan } from './span.js'
import { isFullSubtree } from './swarm-0.5.js'

export interface SplitOptions {
  /** Whose tree to build: `bee` (the default) or `swarm-0.5`. Readers need not be told. */
  format?: Format
  /** Encrypts each chunk with a random key. The reference is then twice as long, and different every time. */
  encrypt?: boolean
  /** Encrypts with keys derived from these 32 bytes and the content, so that equal content gives an equal reference. */
  secret?: HexInput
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
interface Unhashed {
  datas: Uint8Array[]
  keys: Uint8Array[] | undefined
  sizes: number[]
}

interface Subtree {
  reference: string
  chunk: Chunk
  size: number
}

/** Builds a blob's tree from the leaves up, keeping only the unfinished group of each level. */
export class Splitter {
  readonly #format: Format
  readonly #secret: Uint8Array | undefined
  readonly #encrypted: boolean
  readonly #redundancy: Redundancy | undefined
  readonly #branches: number
  readonly #levels: Subtree[][] = []
  #made: Chunk[] = []

  constructor({ format = 'bee', encrypt = false, secret, redundancy }: SplitOptions) {
    this.#format = checkFormat(format)
    this.#secret = secret === undefined ? undefined : fromHex(secret, { name: 'The secret', length: 32 })
    this.#encrypted = encrypt || secret !== undefined
    if (redundancy !== undefined && typeof redundancy?.parities !== 'function')
      throw invalidArgument('redundancy', 'erasureCoding(level), from "@skep/blobs/erasure"', redundancy)
    if (redundancy && format !== 'bee') throw invalidArgument('The format of a blob with redundancy', '"bee"', format)
    this.#redundancy = redundancy
    this.#branches = branchesOf(redundancy?.level ?? 0, this.#encrypted)
  }

  /** Copies content into leaves, ready for hashing. Only the last piece may end in part of a leaf. */
  cut(content: Uint8Array): Unhashed {
    const count = Math.ceil(content.length / PAYLOAD_SIZE)
    const buffer = new Uint8Array(content.length + count * SPAN_SIZE)
    const leaves = Array.from({ length: count }, (_, i) => {
      const payload = content.subarray(i * PAYLOAD_SIZE, (i + 1) * PAYLOAD_SIZE)
      const start = i * (SPAN_SIZE + PAYLOAD_SIZE)
      const data = buffer.subarray(start, start + SPAN_SIZE + payload.length)
      writeSpan(data, payload.length)
      data.set(payload, SPAN_SIZE)
      return data
    })
    return this.#prepare(leaves)
  }

  /** Adds the next leaves, given the chunks that their data hashed to. Returns the chunks that they complete. */
  add(leaves: Unhashed, chunks: readonly Chunk[]): Chunk[] {
    for (const subtree of this.#name(leaves, chunks)) this.#add(0, subtree)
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
    const { reference, chunk } = carried ?? this.#seal(new Uint8Array(SPAN_SIZE))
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
    return this.#seal(data)
  }

  /** Makes a chunk of `span ‖ payload`. */
  #seal(data: Uint8Array): Subtree {
    const unhashed = this.#prepare([data])
    return this.#name(unhashed, toContentChunks(unhashed.datas))[0] as Subtree
  }

  #prepare(plain: Uint8Array[]): Unhashed {
    const keys = this.#encrypted ? this.#keysFor(plain) : undefined
    const datas = keys?.map((key, i) => this.#encrypt(plain[i] as Uint8Array, key)) ?? plain
    return { datas, keys, sizes: plain.map((data) => readSpan(data).size) }
  }

  #name({ keys, sizes }: Unhashed, chunks: readonly Chunk[]): Subtree[] {
    this.#made = this.#made.concat(chunks)
    return chunks.map((chunk, i) => {
      const reference = chunk.address + (keys ? toHex(keys[i] as Uint8Array) : '')
      return { chunk, reference, size: sizes[i] as number }
    })
  }

  #keysFor(datas: Uint8Array[]): Uint8Array[] {
    const secret = this.#secret
    if (secret)
      return toContentChunks(datas).map(({ address }) => deriveKey(secret, 'skep/chunk-key', fromHex(address)))
    const random = randomBytes(32 * datas.length)
    return datas.map((_, i) => random.subarray(32 * i, 32 * (i + 1)))
  }

  /** Swarm 0.5 hides the span with key stream that also covers the payload, so padding with zeros would give it away. */
  #encrypt(data: Uint8Array, key: Uint8Array): Uint8Array {
    const format = this.#format
    if (format === 'bee' || data.length === SPAN_SIZE + PAYLOAD_SIZE) return encryptChunk(data, key, { format })
    const filler = encryptChunk(new Uint8Array(SPAN_SIZE), deriveKey(key, 'skep/padding'))
    filler.set(data)
    return encryptChunk(filler, key, { format })
  }
}

export function checkFormat(format: unknown): Format {
  if (format === 'bee' || format === 'swarm-0.5') return format
  throw invalidArgument('format', '"bee" or "swarm-0.5"', format)
}
