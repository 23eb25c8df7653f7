/** Keeps a writer from signing an index again when damage may have taken its latest writes. */
import { isSkepError, SkepError } from '@skep/errors'
import type { Checked } from './checked.js'
import type { PrivateSpace } from './private-space.js'
import type { Reads } from './reads.js'

/** Below this, the private space has the name of each hold that a repair could not vouch for. */
export const UNSURE = 'skep/unsure'

/**
 * Asks the remotes for the slots that `chunks` are about to take. What they have is stored, so that the write is refused
 * as for any taken slot. Once they have none of them, the writer is past all that anyone has seen.
 */
export async function confirmSlots(space: PrivateSpace, reads: Reads, hold: string, chunks: Checked[]): Promise<void> {
  const key = `${UNSURE}/${hold}`
  if ((await space.get(key)) === undefined) return
  const slots = chunks.flatMap(({ chunk, validator }) => (validator.identity ? chunk.address : []))
  try {
    if (!(await reads.getMany(slots, { sure: true, hold })).some(Boolean)) await space.delete(key)
  } catch (cause) {
    if (!isSkepError(cause, 'UNREACHABLE')) throw cause
    throw new SkepError('STORAGE_DAMAGED', `Damage may have taken the latest writes to "${hold}".`, {
      fix: 'Connect a remote that would have them. If nobody does, repair again with --accept-loss or acceptLoss.',
      cause,
    })
  }
}
