import { concatBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'

const LENGTH_SIZE = 4

/** The bodies of whole frames that each follow their length, as sync and pss write them. */
export function splitFrames(bytes: Uint8Array): Uint8Array[] {
  const bodies: Uint8Array[] = []
  for (let at = 0; at < bytes.length; ) {
    const end = at + LENGTH_SIZE + viewOf(bytes).getUint32(at)
    bodies.push(bytes.slice(at + LENGTH_SIZE, end))
    at = end
  }
  return bodies
}

export function toFrame(body: Uint8Array): Uint8Array {
  const frame = concatBytes([new Uint8Array(LENGTH_SIZE), body])
  viewOf(frame).setUint32(0, body.length)
  return frame
}
