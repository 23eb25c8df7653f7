/** The cost of one write in a space, beside the same write under a plain secret in the same store. */
import { inTurns, report } from '@skep/bench'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { DataListWriter } from '@skep/feed-list'
import { randomBytes } from '@skep/hex'
import { createSigner, type Signer } from '@skep/secp256k1'
import type { Space } from '@skep/spaces'
import type { Store } from '@skep/store'
import { TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'

type Plain = { store: Store; signer: Signer; secret: Uint8Array; feed: { user: string; name: string } }
type Place = Plain | { space: Space; name: string }
type Write = (n: number) => Promise<unknown>

const [ROUNDS, WRITES] = [15, 100]

const STRUCTURES: Record<string, (place: Place) => Promise<Write>> = {
  'an entry of a list': async (place) => {
    const list = await DataListWriter.open(place)
    return (n) => list.append({ n })
  },
  'a chapter': async (place) => {
    const timeline = await TimelineWriter.open(place)
    return (n) => timeline.append({ n })
  },
  'a post': async (place) => {
    const channels = new ChannelManager('space' in place ? { space: place.space } : place)
    if (!('space' in place)) await channels.createChannel('writes')
    return (n) => channels.postToChannel('writes', { n })
  },
  'a change of a document': async (place) => {
    const doc = await DocSynchronizer.init({ ...place, doc: { n: 0 } })
    return (n) => {
      doc.change((draft) => {
        draft.n = n
      })
      return doc.push()
    }
  },
  'a version': async (place) => {
    const map = await VersionMapWriter.open({ ...place, types: { hive: ['id'] } })
    return (n) => map.put({ type: 'hive', id: n % 10, n })
  },
}

export async function compareWrites(space: Space): Promise<void> {
  const signer = createSigner()
  for (const [name, open] of Object.entries(STRUCTURES)) {
    const plain = await open({
      store: space.store,
      signer,
      secret: randomBytes(32),
      feed: { user: signer.address, name },
    })
    const shared = await open({ space, name })
    for (const write of [plain, shared]) await timing(write)()
    const times = await inTurns(ROUNDS, { plain: timing(plain), shared: timing(shared) })
    report(`${name} in the space: processor time`, times.shared, 'µs')
    report('  as a multiple of one with a plain secret', times.shared / times.plain, '×', { atMost: 1.2 })
  }
}

/** Each call gives the microseconds of processor time that one of a run of writes takes. */
function timing(write: Write): () => Promise<number> {
  let n = 0
  return async () => {
    const before = process.cpuUsage()
    for (let i = 0; i < WRITES; i++) await write(++n)
    const { user, system } = process.cpuUsage(before)
    return (user + system) / WRITES
  }
}
