import { yieldToPage } from '@skep/internal/async'
import { type Chunk, hasSize, MAX_CONTENT_SIZE, SPAN_SIZE } from './chunk.js'
import { contentAddress, contentAddresses, toContentChunksInParallel } from './content.js'
import { provenanceOf } from './proven.js'
import { isValidSingleOwnerChunk, singleOwnerIdentity } from './single-owner.js'

/** The rule that ties one kind of chunk to its address. */
export interface ChunkValidator {
  readonly kind: string
  /** Whether the data belongs at the address. Never throws. */
  validate(chunk: Chunk): boolean
  /**
   * Only for kinds whose address does not fix the content, and only for valid chunks.
   * Two chunks at one address with different identities are a fork.
   */
  identity?(chunk: Chunk): string
}

/** Accepts a chunk whose address is the hash of its data. It always hashes, so it finds damage in any chunk. */
export const contentValidator: ChunkValidator = {
  kind: 'content',
  validate: (chunk) => hasContentSize(chunk) && contentAddress(chunk.data) === chunk.address,
}

/** Accepts a chunk that was signed by the owner of its address. */
export const singleOwnerValidator: ChunkValidator = {
  kind: 'single-owner',
  validate: isValidSingleOwnerChunk,
  identity: singleOwnerIdentity,
}

/**
 * For each chunk, the first of `validators` that accepts it, or `undefined`. Content chunks are hashed in bulk, and
 * chunks that this package made are taken at their word.
 */
export function classifyChunks(
  chunks: readonly Chunk[],
  validators: readonly ChunkValidator[],
): (ChunkValidator | undefined)[] {
  const verdicts: (ChunkValidator | undefined)[] = chunks.map(() => undefined)
  for (const validator of validators) {
    const isBuiltIn = validator === contentValidator || validator === singleOwnerValidator
    const toHash: { index: number; chunk: Chunk }[] = []
    chunks.forEach((chunk, index) => {
      if (verdicts[index] !== undefined) return
      const provenance = isBuiltIn ? provenanceOf(chunk) : undefined
      if (provenance !== undefined) {
        if (provenance.kind === validator.kind) verdicts[index] = validator
      } else if (validator === contentValidator) {
        if (hasContentSize(chunk)) toHash.push({ index, chunk })
      } else if (validator.validate(chunk)) {
        verdicts[index] = validator
      }
    })
    if (toHash.length === 0) continue
    const addresses = contentAddresses(toHash.map(({ chunk }) => chunk.data))
    toHash.forEach(({ index, chunk }, i) => {
      if (addresses[i] === chunk.address) verdicts[index] = validator
    })
  }
  return verdicts
}

/**
 * {@link classifyChunks} that hashes on worker threads, where that is quicker, and lets a page respond meanwhile. Content
 * chunks are looked for first.
 */
export async function classifyChunksInParallel(
  chunks: readonly Chunk[],
  validators: readonly ChunkValidator[],
): Promise<(ChunkValidator | undefined)[]> {
  const unproven = chunks.filter((chunk) => provenanceOf(chunk) === undefined)
  if (unproven.length === 0) return classifyChunks(chunks, validators)
  const toHash = validators.includes(contentValidator) ? unproven.filter(hasContentSize) : []
  const hashed = await toContentChunksInParallel(toHash.map(({ data }) => data))
  const isContent = new Map(toHash.map((chunk, i) => [chunk, hashed[i]?.address === chunk.address]))
  const others = validators.filter((validator) => validator !== contentValidator)
  const verdicts: (ChunkValidator | undefined)[] = []
  for (const chunk of chunks) {
    if (isContent.get(chunk)) verdicts.push(contentValidator)
    else {
      // A signature takes a page a millisecond or more.
      const pause = yieldToPage()
      if (pause) await pause
      verdicts.push(classifyChunks([chunk], isContent.has(chunk) ? others : validators)[0])
    }
  }
  return verdicts
}

function hasContentSize(chunk: Chunk): boolean {
  return hasSize(chunk?.data, SPAN_SIZE, MAX_CONTENT_SIZE)
}
