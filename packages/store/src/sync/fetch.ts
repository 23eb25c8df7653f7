import type { Chunk } from '@skep/chunk'
import { isSkepError, messageOf, SkepError, type WaitOptions } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { Core } from '../core.js'
import { chunkInvalid } from '../errors.js'
import { type Checked, checkChunks } from '../write.js'
import type { Call, Connection } from './connection.js'
import type { RemoteCallOptions } from './remote.js'

export interface Fetched {
  /** For each address that was found, the chunk that its remote reads there and, after it, any rivals. */
  chunks: Checked[]
  /** Whether any remote could be asked. */
  isAnswered: boolean
}

/**
 * Asks all remotes at once, until each address has a good answer. An address is left out of the result only if every
 * remote within reach said that it does not have it; if one could not say, this rejects.
 */
export function fetchChunks(
  core: Core,
  connections: readonly Connection[],
  addresses: readonly string[],
  options: WaitOptions & { impatient?: boolean },
): Promise<Fetched> {
  const wanted = [...new Set(addresses)]
  const what = wanted.length === 1 ? `chunk ${wanted[0]}` : `${wanted.length} chunks`
  return withDeadline(`a remote to answer for ${what}`, whileMoving(options, connections), async (signal) => {
    const lacking = new Set(wanted)
    const fetched: Fetched = { chunks: [], isAnswered: false }
    const calls = connections.map((one) => askRemote(core, one, wanted, { signal, impatient: options.impatient }))
    const failures: unknown[] = []
    await new Promise<void>((resolve) => {
      const answers = calls.map(async ({ result }) => {
        try {
          for (const checked of await result) {
            // A signed chunk from a second remote may be a rival of the first.
            if (lacking.delete(checked.chunk.address) || checked.validator.identity) fetched.chunks.push(checked)
          }
          fetched.isAnswered = true
        } catch (error) {
          if (!isSkepError(error, 'UNREACHABLE')) failures.push(error)
        }
        if (lacking.size === 0) resolve()
      })
      Promise.all(answers).then(() => resolve())
    })
    if (lacking.size > 0 && failures.length > 0) throw remoteFailed(failures[0])
    for (const { cancel } of calls) cancel()
    return { ...fetched, chunks: [...fetched.chunks] }
  })
}

/** Reads from one remote. The result has the chunks that it found, and then their rivals. */
export function askRemote(
  core: Core,
  connection: Connection,
  addresses: readonly string[],
  { signal: outer, impatient }: RemoteCallOptions,
): Call<Checked[]> {
  return connection.call(outer, (remote, signal) =>
    checkAnswer(core, addresses, (onRivals) => remote.getMany(addresses, { signal, impatient, onRivals })),
  )
}

/** The chunks and rivals that `ask` gets from a remote, each of which is valid and is one that was asked for. */
export async function checkAnswer(
  core: Core,
  addresses: readonly string[],
  ask: (onRivals: (rivals: readonly Chunk[]) => void) => Promise<readonly (Chunk | undefined)[]>,
): Promise<Checked[]> {
  const rivals: Chunk[] = []
  const answer = await ask((more) => rivals.push(...more))
  if (answer?.length !== addresses.length) {
    throw new SkepError(
      'REMOTE_FAILED',
      `A remote was asked for ${addresses.length} chunks, and gave ${answer?.length} answers.`,
    )
  }
  const wrong = addresses.find((address, i) => (answer[i]?.address ?? address) !== address)
  if (wrong !== undefined) throw chunkInvalid(wrong)
  const found = answer.filter((chunk) => chunk != null)
  return checkChunks(core, [...found, ...rivals.filter(({ address }) => found.some((one) => one.address === address))])
}

/** A deadline that counts from when data last moved on any of these connections. */
export function whileMoving(
  { signal, timeout }: WaitOptions,
  connections: readonly Connection[],
): WaitOptions & { movedAt(): number } {
  return {
    signal,
    timeout,
    movedAt: () => Math.max(...connections.map(({ remote }) => remote.movedAt?.() ?? -Infinity)),
  }
}

/** A remote's own `CLOSED` or `NOT_FOUND` must not pass for this store's, so most failures are wrapped. */
export function remoteFailed(cause: unknown): SkepError {
  if (isSkepError(cause, 'TIMEOUT', 'REMOTE_FAILED', 'CHUNK_INVALID', 'CHUNK_CORRUPT')) return cause
  if (isSkepError(cause) && cause.details.permanent) return cause
  return new SkepError('REMOTE_FAILED', `A remote failed: ${messageOf(cause).replace(/\.$/, '')}.`, {
    cause,
  })
}
