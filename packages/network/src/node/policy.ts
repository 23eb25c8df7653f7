import { peerIdFromString } from '@libp2p/peer-id'
import type { Multiaddr } from '@multiformats/multiaddr'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { isLoopback, peerIdOf } from '../address.js'

/** Who may use a node. */
export interface AccessOptions {
  /** The ids of the only peers that may connect, besides those in `peers`. */
  allow?: readonly string[]
  /** Lets anybody connect, read all that the store has, and add to it up to `capacity`. */
  open?: boolean
  /** The most bytes to keep for peers. There is no cap by default. */
  capacity?: number
  /** The origins, such as `https://app.example`, whose pages may connect, or `*`. Pages on loopback always may. */
  origins?: readonly string[]
}

/** Who may connect, and who is trusted as a mirror. */
export class Policy {
  readonly #listed: Set<string>
  readonly #named: Set<string>
  readonly #origins: Set<string>
  readonly #isOpen: boolean
  readonly #isRestricted: boolean

  /** @throws {@link SkepError} `INVALID_ARGUMENT` if the node would be open to the world without having been told so. */
  constructor(options: AccessOptions, listen: readonly Multiaddr[], named: readonly Multiaddr[]) {
    const { allow = [], open = false, capacity = Infinity, origins = [] } = options
    if (open && capacity === Infinity) {
      throw new SkepError('INVALID_ARGUMENT', 'An open node needs a storage cap, or anybody could fill its disk.', {
        fix: 'Set its capacity.',
      })
    }
    const exposed = listen.find((address) => !isLoopback(address))
    if (exposed && !open && allow.length === 0) {
      throw new SkepError('INVALID_ARGUMENT', `Listening on ${exposed} would let other machines use this store.`, {
        fix: 'List the peers to allow, or make the node open and give it a capacity.',
      })
    }
    this.#named = new Set(named.flatMap((address) => peerIdOf(address) ?? []))
    this.#listed = new Set([...allow.map(parsePeerId), ...this.#named])
    this.#origins = new Set(origins.map(parseOrigin))
    this.#isOpen = open
    this.#isRestricted = !open && allow.length > 0
  }

  /** For the peer that answers at a named address which had no id in it. */
  list(id: string): void {
    this.#listed.add(id)
    this.#named.add(id)
  }

  names(id: string): boolean {
    return this.#named.has(id)
  }

  allows(id: string): boolean {
    return !this.#isRestricted || this.#listed.has(id)
  }

  /** An open node serves strangers, but neither copies their stores nor lets its reads depend on them. */
  trusts(id: string): boolean {
    return this.#listed.has(id) || (!this.#isOpen && this.allows(id))
  }

  admitsOrigin(origin: string): boolean {
    const isLocal = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(origin)
    return isLocal || this.#origins.has(origin) || this.#origins.has('*')
  }
}

function parsePeerId(text: string): string {
  try {
    return peerIdFromString(text.trim().replace(/^.*\/p2p\//, '')).toString()
  } catch {
    throw invalidArgument('An allowed peer', 'a peer id, such as 16Uiu2…', text)
  }
}

function parseOrigin(text: string): string {
  if (text === '*') return text
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url?.host) return `${url.protocol}//${url.host}`
  throw invalidArgument('An origin', 'like https://app.example, or *', text)
}
