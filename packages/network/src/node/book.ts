import type { PeerId } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { backoff } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { overlayOf } from './contact.js'

export interface Entry {
  readonly id: string
  readonly overlay: string
  addresses: string[]
  failures: number
  /** It is not dialled before this time. */
  restsUntil: number
}

const KEY = 'skep/network/address-book/1'
const ENTRIES_PER_BIN = 32
const ADDRESSES_PER_ENTRY = 8
const PAUSES = { first: 1000, longest: 300_000 }

/** The nodes that this one has heard of. It is stored, so that a restart needs none of the peers that were named. */
export class AddressBook {
  readonly #store: Store
  readonly #binOf: (overlay: string) => number
  readonly #bins = new Map<number, Map<string, Entry>>()
  #isSaved = true

  constructor(store: Store, binOf: (overlay: string) => number) {
    this.#store = store
    this.#binOf = binOf
  }

  async load(): Promise<void> {
    const stored = await this.#store.private.get(KEY)
    const rows: [string, string[]][] = stored === undefined ? [] : JSON.parse(decodeUtf8(stored))
    for (const [id, addresses] of rows) this.learn(peerIdFromString(id), addresses)
  }

  async save(): Promise<void> {
    if (this.#isSaved) return
    this.#isSaved = true
    const rows = this.entries().map(({ id, addresses }) => [id, addresses])
    await this.#store.private.put(KEY, encodeUtf8(JSON.stringify(rows)))
  }

  entries(): Entry[] {
    return [...this.#bins.values()].flatMap((bin) => [...bin.values()])
  }

  /** A full bin takes a newcomer only in place of a node that has failed, so that strangers cannot crowd it. */
  learn(peerId: PeerId, heard: readonly string[]): void {
    const [id, overlay] = [peerId.toString(), overlayOf(peerId)]
    const bin = this.#bins.get(this.#binOf(overlay)) ?? new Map<string, Entry>()
    this.#bins.set(this.#binOf(overlay), bin)
    const known = bin.get(id)
    const fresh = heard.filter((address) => !known?.addresses.includes(address))
    if (fresh.length === 0) return
    if (known === undefined && bin.size >= ENTRIES_PER_BIN) {
      const worst = [...bin.values()].reduce((a, b) => (b.failures > a.failures ? b : a))
      if (worst.failures === 0) return
      bin.delete(worst.id)
    }
    const addresses = [...fresh, ...(known?.addresses ?? [])].slice(0, ADDRESSES_PER_ENTRY)
    bin.set(id, Object.assign(known ?? { id, overlay, failures: 0 }, { addresses, restsUntil: 0 }))
    this.#isSaved = false
  }

  noteDial(entry: Entry, succeeded: boolean): void {
    entry.failures = succeeded ? 0 : entry.failures + 1
    entry.restsUntil = Date.now() + backoff(entry.failures + 1, PAUSES) / 2
  }
}
