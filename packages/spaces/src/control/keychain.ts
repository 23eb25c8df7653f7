/** The keys of the epochs that one device can open, and how it makes new ones and hands them on. */
import { aessiv } from '@noble/ciphers/aes.js'
import { deriveKey } from '@skep/blobs'
import { fromHex, randomBytes, toHex } from '@skep/hex'
import { BOX_SIZE, type Box, type Epoch, type OperationBody } from '../format/operation.js'
import { tagOf } from '../format/update.js'
import { type Identity, sealTo } from '../identity.js'
import { follows, type Node } from './graph.js'
import type { State } from './state.js'

/** Keys are never stored: they are opened from the control log each time. */
export class Keychain {
  readonly #space: string
  readonly #device: Identity
  readonly #keys = new Map<string, Uint8Array>()
  /** The epochs whose keys have come out of a later one. */
  readonly #covered = new Set<string>()
  /** The epochs whose keys should have come out of a later one, and did not. */
  readonly #broken = new Set<string>()
  /** For each writer: the keys by their tags, and those whose tags have not been worked out yet, the likeliest last. */
  readonly #tagged = new Map<string, { byTag: Map<string, Uint8Array>; left: Uint8Array[] }>()
  readonly #tried = new WeakSet<Box>()

  constructor(space: string, device: Identity) {
    this.#space = space
    this.#device = device
  }

  get size(): number {
    return this.#keys.size
  }

  get(epoch: string): Uint8Array | undefined {
    return this.#keys.get(epoch)
  }

  /** The key that an update by `user` names. */
  withTag(user: string, tag: string): Uint8Array | undefined {
    const tagged = this.#tagged.get(user) ?? { byTag: new Map(), left: [...this.#keys.values()].reverse() }
    this.#tagged.set(user, tagged)
    const { byTag, left } = tagged
    while (!byTag.has(tag) && left.length > 0) {
      const key = left.pop() as Uint8Array
      byTag.set(toHex(tagOf(key, user)), key)
    }
    return byTag.get(tag)
  }

  /** The epoch to write under, if there is one that is safe and whose key is here. */
  safeEpoch(state: State): string | undefined {
    return state.safeEpochs.find((epoch) => this.#keys.has(epoch))
  }

  /** Opens what is sealed to `identity`, latest first, since one key gives all those before it. */
  async unlock(state: State, identity: Identity = this.#device): Promise<void> {
    for (const [id, handouts] of [...state.handouts].reverse()) {
      const commitment = state.byId.get(id)?.epoch?.commitment as string
      for (const { boxes } of handouts) {
        const box = this.#keys.has(id) ? undefined : boxes.find(({ to }) => to === identity.address)
        if (box === undefined || this.#tried.has(box)) continue
        const key = await identity.open(box.sealed, this.#about(commitment, box.to))
        this.#tried.add(box)
        if (key && commitTo(key) === commitment) this.#take(state, id, key)
      }
    }
  }

  /** A new key for all the recipients, from which every key that is here can be had. */
  async createEpoch(state: State): Promise<{ epoch: Epoch; key: Uint8Array }> {
    const key = randomBytes(32)
    const follows = this.#latest().map((epoch) => ({
      epoch,
      sealed: cipherOf(key, epoch).encrypt(this.#keys.get(epoch) as Uint8Array),
    }))
    return {
      key,
      epoch: { commitment: commitTo(key), boxes: await this.#seal(state, key, state.recipients.keys()), follows },
    }
  }

  /** The recipients that lack a key which is here, by epoch. */
  owed(state: State): Map<string, string[]> {
    const owed = new Map<string, Set<string>>()
    for (const epoch of this.#latest()) {
      const lacking = new Set(state.recipients.keys())
      for (const { boxes } of state.handouts.get(epoch) ?? []) for (const { to } of boxes) lacking.delete(to)
      if (lacking.size > 0) owed.set(epoch, lacking)
    }
    for (const node of state.nodes) {
      for (const epoch of node.lacks) {
        if (!this.#keys.has(epoch) || !state.isLive(node.person, node.author)) continue
        if (!handoutsTo(state, epoch, node.author).some((handout) => follows(handout, node)))
          owed.set(epoch, (owed.get(epoch) ?? new Set<string>()).add(node.author))
      }
    }
    return new Map([...owed].map(([epoch, lacking]) => [epoch, [...lacking]]))
  }

  share(state: State): Promise<OperationBody['shares']> {
    const share = async ([epoch, lacking]: [string, string[]]): Promise<OperationBody['shares'][number]> => ({
      epoch,
      boxes: await this.#seal(state, this.#keys.get(epoch) as Uint8Array, lacking),
    })
    return Promise.all([...this.owed(state)].map(share))
  }

  /** The epochs whose keys this device was given in a form that does not open, and has not said so of since. */
  lacking(state: State): string[] {
    const { address } = this.#device
    return [...state.handouts.keys()].filter((epoch) => {
      if (this.#keys.has(epoch)) return false
      const given = handoutsTo(state, epoch, address)
      if (given.length === 0 && !this.#broken.has(epoch)) return false
      const isReport = (node: Node): boolean => node.author === address && node.lacks.includes(epoch)
      return !state.nodes.some((node) => isReport(node) && given.every((handout) => follows(node, handout)))
    })
  }

  #latest(): string[] {
    return [...this.#keys.keys()].filter((epoch) => !this.#covered.has(epoch)).sort()
  }

  #take(state: State, first: string, firstKey: Uint8Array): void {
    const found: [string, Uint8Array][] = [[first, firstKey]]
    for (const [id, key] of found) {
      if (this.#keys.has(id)) continue
      this.#keys.set(id, key)
      for (const { left } of this.#tagged.values()) left.push(key)
      for (const { epoch, sealed } of state.byId.get(id)?.epoch?.follows ?? []) {
        const earlier = tryOpen(() => cipherOf(key, epoch).decrypt(sealed))
        const isRight = earlier !== undefined && commitTo(earlier) === state.byId.get(epoch)?.epoch?.commitment
        ;(isRight ? this.#covered : this.#broken).add(epoch)
        if (isRight) found.push([epoch, earlier])
      }
    }
  }

  /** A recipient whose public key is unusable gets noise, so that it stops nobody and is not owed for ever. */
  #seal(state: State, key: Uint8Array, recipients: Iterable<string>): Promise<Box[]> {
    const commitment = commitTo(key)
    const seal = async (to: string): Promise<Box> => {
      const sealed = await sealTo(state.recipients.get(to) as string, key, this.#about(commitment, to))
      return { to, sealed: sealed ?? randomBytes(BOX_SIZE) }
    }
    return Promise.all([...recipients].map(seal))
  }

  #about(commitment: string, recipient: string): string[] {
    return ['skep/epoch', this.#space, commitment, recipient]
  }
}

/** What `decrypt` gives, or `undefined` if the key is wrong or the bytes were changed. */
export function tryOpen(decrypt: () => Uint8Array): Uint8Array | undefined {
  try {
    return decrypt()
  } catch {
    return undefined
  }
}

function handoutsTo(state: State, epoch: string, recipient: string): Node[] {
  const handouts = state.handouts.get(epoch) ?? []
  return handouts.filter(({ boxes }) => boxes.some(({ to }) => to === recipient)).map(({ node }) => node)
}

function commitTo(key: Uint8Array): string {
  return toHex(deriveKey(key, 'skep/epoch-commitment'))
}

function cipherOf(key: Uint8Array, earlier: string): ReturnType<typeof aessiv> {
  return aessiv(deriveKey(key, 'skep/earlier-epoch', fromHex(earlier)))
}
