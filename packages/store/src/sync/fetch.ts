import type { Chunk } from '@skep/chunk'
import { isSkepError, messageOf, SkepError, type WaitOptions } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { Core } from '../core.js'
import { chunkInvalid } from '../errors.js'
import { type Checked, checkChunks } from '../write.js'
import type { Connection } from './connection.js'

/**
 * Asks all remotes at once, and takes the first good answer for each address. An address is left out of the result
 * only if every remote said that it does not have it; if one could not say, this rejects.
 */
export function fetchChunks(
  core: Core,
  connections: readonly Connection[],
  addresses: readonly string[],
  options: WaitOptions,
): Promise<Map<string, Checked>> {
  const wanted = [...new Set(addresses)]
  const what = wanted.length === 1 ? `chunk ${wanted[0]}` : `${wanted.length} chunks`
  return withDeadline(`a remote to answer for ${what}`, options, async (deadline) => {
    const found = new Map<string, Checked>()
    const calls = connections.map((connection) =>
      connection.call(deadline, (remote, signal) => remote.getMany(wanted, { signal })),
    )
    const failures: unknown[] = []
    await new Promise<void>((resolve) => {
      const answers = calls.map(async ({ result }) => {
        try {
          for (const checked of await checkAnswer(core, wanted, await result)) {
            if (!found.has(checked.chunk.address)) found.set(checked.chunk.address, checked)
          }
        } catch (error) {
          failures.push(error)
        }
        if (found.size === wanted.length) resolve()
      })
      Promise.all(answers).then(() => resolve())
    })
    if (found.size < wanted.length && failures.length > 0) throw remoteFailed(failures[0])
    for (const { cancel } of calls) cancel()
    return found
  })
}

/** The chunks in a remote's answer, each of which is valid and is the one that was asked for. */
export async function checkAnswer(
  core: Core,
  addresses: readonly string[],
  answer: readonly (Chunk | undefined)[],
): Promise<Checked[]> {
  if (answer?.length !== addresses.length) {
    throw new SkepError(
      'REMOTE_FAILED',
      `A remote was asked for ${addresses.length} chunks, and gave ${answer?.length} answers.`,
    )
  }
  const wrong = addresses.find((address, i) => (answer[i]?.address ?? address) !== address)
  if (wrong !== undefined) throw chunkInvalid(wrong)
  return checkChunks(
    core,
    answer.filter((chunk) => chunk != null),
  )
}

/** A remote's own `CLOSED` or `NOT_FOUND` must not pass for this store's, so most failures are wrapped. */
export function remoteFailed(cause: unknown): SkepError {
  if (isSkepError(cause, 'TIMEOUT', 'REMOTE_FAILED', 'CHUNK_INVALID', 'CHUNK_CORRUPT')) return cause
  if (isSkepError(cause) && cause.details.permanent) return cause
  return new SkepError('REMOTE_FAILED', `A remote failed: ${messageOf(cause).replace(/\.$/, '')}.`, {
    cause,
  })
}
