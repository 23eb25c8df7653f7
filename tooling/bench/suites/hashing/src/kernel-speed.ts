/** Run as a process of its own, since a process keeps the kernel that it first used. Prints the MB/s of `hashBlob`. */
import { inTurns, seconds } from '@skep/bench'
import { hashBlob } from '@skep/blobs'
import { randomBytes } from '@skep/hex'

const blob = randomBytes(16 << 20)
const { speed } = await inTurns(5, { speed: async () => blob.length / 1e6 / (await seconds(() => hashBlob(blob))) })
console.log(speed)
