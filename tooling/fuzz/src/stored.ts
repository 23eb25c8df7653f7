import { type Chunk, type ChunkValidator, contentAddress, PAYLOAD_SIZE, SPAN_SIZE } from '@skep/chunk'
import type { SkepError } from '@skep/errors'
import { concatBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { openStore, type Store } from '@skep/store'
import type { Random } from '@skep/testing/data'
import type { Observable } from 'rxjs'
import { mutate } from './mutate.js'
import { type Target, tryAll } from './target.js'

/** What to do with a store that has one changed chunk, and where the reader tells of what it skipped. */
export interface Reading {
  steps: (() => unknown)[]
  problems?: Observable<SkepError>
}

/** The id and the signature come before the chunk that a single-owner chunk wraps. */
const SIGNED_HEADER = 97
const WRITTEN_AT = Date.UTC(2030, 0, 1)

/** A chunk that this lets in reaches its parser as if its writer had hashed and signed everything above it again. */
const anything: ChunkValidator = { kind: 'anything', validate: () => true }

/** A target for a structure: `write` makes a valid one, and each attempt reads it with any one of its chunks changed. */
export function stored<T>(write: (store: Store) => Promise<T>, read: (store: Store, written: T) => Reading): Target {
  return async () => {
    const source = await openStore()
    const written = await atFixedTime(() => write(source))
    const addresses: string[] = []
    for await (const entry of source.holds.entries()) addresses.push(...entry.addresses)
    const chunks = (await source.getMany([...new Set(addresses)])) as Chunk[]
    // The valid structure must read, or the refusals below would mean nothing.
    await readAll(source, read(source, written)).catch((cause) => {
      throw new Error('The valid input was refused.', { cause })
    })

    return async (random) => {
      const store = await openStore({ validators: [anything] })
      const at = random.int(chunks.length)
      await store.putMany(chunks.with(at, mutateChunk(chunks[at] as Chunk, random)))
      await readAll(store, read(store, written))
    }
  }
}

export async function readAll(store: Store, { steps, problems }: Reading): Promise<void> {
  const skipped: SkepError[] = []
  problems?.subscribe((problem) => skipped.push(problem))
  await tryAll(...steps, () => tryAll(...skipped.map((problem) => () => Promise.reject(problem)))).finally(() =>
    store.close(),
  )
}

/** Mostly the payload is changed and the span follows it; otherwise the span is fair game too. */
function mutateChunk({ address, data }: Chunk, random: Random): Chunk {
  const start = contentAddress(data.subarray(0, SPAN_SIZE + PAYLOAD_SIZE)) === address ? 0 : SIGNED_HEADER
  const [header, wrapped] = [data.subarray(0, start), data.subarray(start)]
  const span =
    random.int(6) === 0
      ? concatBytes([mutate(wrapped.slice(0, SPAN_SIZE), random), wrapped]).slice(0, SPAN_SIZE)
      : undefined
  const payload = wrapped.subarray(SPAN_SIZE)
  if (span) return { address, data: concatBytes([header, span, payload]) }

  const changed = concatBytes([wrapped.subarray(0, SPAN_SIZE), mutate(payload, random).subarray(0, PAYLOAD_SIZE)])
  const isLeaf = viewOf(wrapped).getBigUint64(0, true) === BigInt(payload.length)
  if (isLeaf) viewOf(changed).setUint32(0, changed.length - SPAN_SIZE, true)
  return { address, data: concatBytes([header, changed]) }
}

async function atFixedTime<T>(task: () => Promise<T>): Promise<T> {
  const { now } = Date
  Date.now = () => WRITTEN_AT
  return task().finally(() => {
    Date.now = now
  })
}
