import type { ReadOptions } from '@skep/store'
import type { Cut } from '@skep/structure'
import { unlockedLength } from '@skep/structure/internal'
import { lengthCut } from '@skep/structure/internal/pins'
import type { Replica } from '../control/replica.js'
import type { Sealing } from './sealing.js'

/** For a device that is out, each log ends where its keys do. So it reads the space as it was, and waits for nothing. */
export class Horizon {
  readonly #replica: Replica
  readonly #sealing: Sealing
  /** By user and topic: how far a log opens, for as long as the keys and its cut are those of `basis`. */
  readonly #known = new Map<string, { basis: string; length: number; end: number }>()

  constructor(replica: Replica, sealing: Sealing) {
    this.#replica = replica
    this.#sealing = sealing
  }

  /** @param cut - The one that members go by. */
  async narrow(user: string, topic: string, cut: Cut | undefined, given: ReadOptions): Promise<Cut | undefined> {
    const options = { signal: given.signal, timeout: given.timeout, local: given.local }
    const log = this.#sealing.uncut(user, topic)
    const [path, basis] = [`${user}/${topic}`, `${this.#replica.keychain.size} ${cut?.id}`]
    let known = this.#known.get(path)
    if (known?.basis !== basis) known = undefined
    if (known === undefined || known.end === known.length) {
      const length = cut?.end ?? (await log.length(options))
      if (length !== known?.length) known = { basis, length, end: await unlockedLength(log, length, options) }
      this.#known.set(path, known)
    }
    const { length, end } = known
    if (end === length) return cut
    if (cut === undefined) return lengthCut(log, end)
    const read: Cut['read'] = async (index, ...rest) => (index < end ? cut.read(index, ...rest) : undefined)
    return { id: `${cut.id} until ${end}`, start: Math.min(cut.start, end), end, read }
  }
}
