import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { concatBytes } from '@skep/hex'
import { Inflate } from 'fflate'

/** DEFLATE expands about a thousandfold at most, so a step of this size cannot pass a limit by much. */
const STEP = 4 << 10

/** @param spend - Is told the length of each piece as it comes, and throws once there has been too much. */
export function inflate(deflated: Uint8Array, spend: (bytes: number) => void): Uint8Array {
  const pieces: Uint8Array[] = []
  const stream = new Inflate((piece) => {
    spend(piece.length)
    pieces.push(piece)
  })
  try {
    for (let at = 0; at < deflated.length; at += STEP)
      stream.push(deflated.subarray(at, at + STEP), at + STEP >= deflated.length)
  } catch (cause) {
    if (isSkepError(cause)) throw cause
    throw new SkepError('MALFORMED', `Its compressed data is damaged: ${messageOf(cause)}.`, { cause })
  }
  return concatBytes(pieces)
}
