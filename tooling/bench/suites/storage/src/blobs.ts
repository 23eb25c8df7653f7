/** One round on a large blob, printed as JSON. It is a process of its own because `SKEP_THREADS` is read once. */
import { seconds } from '@skep/bench'
import { getBlob, hashBlob, putBlob } from '@skep/blobs'
import { randomBytes } from '@skep/hex'
import { verifyStore } from '@skep/store'
import { onDisk } from './on-disk.js'

const content = randomBytes(128 << 20)
const speed = async (work: () => unknown): Promise<number> => content.length / 1e6 / (await seconds(work))

await hashBlob(content.subarray(0, 48 << 20))
const hash = await speed(() => hashBlob(content))
await onDisk(async (store) => {
  let reference = ''
  const put = await speed(async () => {
    reference = await putBlob(store, content)
  })
  const get = await speed(() => getBlob(store, reference))
  console.log(JSON.stringify({ hash, put, get, verify: await speed(() => verifyStore(store)) }))
})
