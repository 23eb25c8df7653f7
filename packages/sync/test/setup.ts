import { createContentChunk } from '@skep/chunk'
import { openStore } from '@skep/store'
import { SyncHost } from '@skep/sync'
import { closing, seededRandom } from '@skep/testing'

export const newStore = async (options?) => closing(await openStore(options))

export function someChunks(count, seed = 1, size = 64) {
  const random = seededRandom(seed)
  return Array.from({ length: count }, () => createContentChunk(random.bytes(size)))
}

export const addressesOf = (chunks) => chunks.map(({ address }) => address)

/**
 * The two ends of a byte stream. `tap(frame, from)` sees each whole frame, and may wait, return another in its place,
 * or throw to cut the line.
 */
export function wire(tap = (_frame, _from) => undefined) {
  const controllers = []
  const cut = () => {
    for (const controller of controllers) controller.error(new Error('cut'))
  }
  const direction = (from) =>
    new TransformStream({
      start: (controller) => void controllers.push(controller),
      async transform(bytes, controller) {
        try {
          for (let at = 0; at < bytes.length; ) {
            const frame = bytes.slice(at, at + 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(at))
            at += frame.length
            controller.enqueue((await tap(frame, from)) ?? frame)
          }
        } catch {
          cut()
        }
      },
    })
  const [up, down] = [direction('a'), direction('b')]
  return [
    { readable: down.readable, writable: up.writable },
    { readable: up.readable, writable: down.writable },
  ]
}

/** A session between two stores. Resolves to how `a` sees `b`, and how `b` sees `a`. */
export function meet(a, b, { tap = undefined, hostA = {}, hostB = {} } = {}) {
  const [endA, endB] = wire(tap)
  return Promise.all([new SyncHost({ store: a, ...hostA }).open(endA), new SyncHost({ store: b, ...hostB }).open(endB)])
}

/** Numbers from docs/formats/sync.md. */
export const TYPE = { retrieve: 1, watch: 4, offeredHashes: 8, chunkDelivery: 10, receipt: 11 }
export const typeOf = (frame) => frame[4] & 0x7f
