/**
 * Run as a process of its own, since a process keeps the kernel that it first used. Prints how many MB `hashBlob` takes
 * in for each second of processor time.
 */
import { inTurns } from '@skep/bench'
import { hashBlob } from '@skep/blobs'
import { randomBytes } from '@skep/hex'

const blob = randomBytes(16 << 20)

async function speed(): Promise<number> {
  const before = process.cpuUsage()
  await hashBlob(blob)
  const { user, system } = process.cpuUsage(before)
  return blob.length / (user + system)
}

console.log((await inTurns(7, { speed })).speed)
