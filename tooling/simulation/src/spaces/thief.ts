/** Reads what it can of a relay's chunks with the keys of one device. It heeds no rule, and goes through no structure. */
import { deriveKey, getBlob, hashBlob } from '@skep/blobs'
import { type Chunk, contentAddress, readSingleOwnerChunk, recoverOwner } from '@skep/chunk'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { identityOf, Keychain, openUpdate, Replica, readRecord, rootOf } from '@skep/spaces/internal'
import type { Store } from '@skep/store'
import { labelOf } from '../record.js'
import type { Device } from './people.js'
import type { World } from './world.js'

export interface Loot {
  /** Every key of the space that was ever sealed to the device, and all that those lead to. */
  keys: string[]
  /** Whether it has seen the text, or can confirm a guess of it. */
  hasRead(text: string): Promise<boolean>
}

interface Update {
  owner: string
  content: Uint8Array
}

export class Thief {
  readonly #world: World
  readonly #store: Store
  readonly #replica: Replica
  readonly #addresses: ReadonlySet<string>
  readonly #updates: readonly Update[]
  /** By key, all the plain text that it leads to. */
  readonly #opened = new Map<string, string>()

  private constructor(world: World, replica: Replica, addresses: ReadonlySet<string>, updates: readonly Update[]) {
    this.#world = world
    this.#store = replica.self.store
    this.#replica = replica
    this.#addresses = addresses
    this.#updates = updates
  }

  /** Like anybody who was ever a member, it can read the whole control log. */
  static async open(world: World, member: Device): Promise<Thief> {
    const [{ store }, { keyring }] = [await world.relay.start(), await world.spaceOf(member)]
    const chunks = new Map<string, Chunk>()
    for await (const { addresses } of store.holds.entries())
      for (const chunk of await store.getMany(addresses)) if (chunk) chunks.set(chunk.address, chunk)
    const updates: Update[] = []
    for (const chunk of chunks.values()) {
      if (chunk.data.length <= 4104 && contentAddress(chunk.data) === chunk.address) continue
      const [owner, { wrapped }] = [recoverOwner(chunk), readSingleOwnerChunk(chunk)]
      const content = await getBlob(store, { root: wrapped }).catch(() => undefined)
      if (content) updates.push({ owner, content })
    }
    const self = { store, person: world.owner.id as string, device: await identityOn(member) }
    const replica = new Replica(self, { locator: keyring.locator, owner: self.person, heads: [] }, 'thief')
    await replica.pull({ local: true })
    return new Thief(world, replica, new Set(chunks.keys()), updates)
  }

  /** @param withPhrase - Adds the keys of the person's recovery phrase. */
  async search(device: Device, withPhrase: boolean): Promise<Loot> {
    const { id, state, entrance } = this.#replica
    const identity = await identityOn(device)
    const keychain = new Keychain(id, identity)
    await keychain.unlock(state)
    if (withPhrase) await keychain.unlock(state, await rootOf({ recoveryPhrase: device.person.phrase }))
    const epochs = [...state.handouts.keys()].flatMap((epoch) => keychain.get(epoch) ?? [])
    const keys = [...epochs, entrance.locator].map((key) => toHex(key))
    for (const key of keys) if (!this.#opened.has(key)) this.#opened.set(key, await this.#tryOnAll(key))
    const hasRead = async (text: string): Promise<boolean> => {
      if (keys.some((key) => this.#opened.get(key)?.includes(`${labelOf(text)} text`))) return true
      const guesses = await Promise.all([undefined, ...keys].map((secret) => hashBlob(text, { secret })))
      return guesses.some((reference) => this.#addresses.has(reference.slice(0, 64)))
    }
    return { keys, hasRead }
  }

  /** Tries a key on each update, whichever key that names, and follows every reference in what opens. */
  async #tryOnAll(key: string): Promise<string> {
    const plain: Uint8Array[] = []
    for (const [user, topics] of this.#world.topics) {
      const feedKeys = [...topics].map((topic) =>
        deriveKey(key, 'skep/feed-key', concatBytes([fromHex(user), fromHex(topic)])),
      )
      for (const { content } of this.#updates.filter(({ owner }) => owner === user))
        plain.push(...feedKeys.flatMap((feedKey) => tryOpen(content, feedKey) ?? []))
    }
    const followed = new Set<string>()
    for (const bytes of plain) {
      for (const reference of this.#referencesIn(bytes)) {
        if (followed.has(reference)) continue
        followed.add(reference)
        await getBlob(this.#store, reference, { maxSize: 1 << 20 }).then(
          (blob) => plain.push(blob),
          () => {},
        )
      }
    }
    return Buffer.concat(plain).toString('latin1')
  }

  /** Wherever the address of a chunk stands, in bytes or in hex, what follows it may be that chunk's key. */
  *#referencesIn(bytes: Uint8Array): Generator<string> {
    const runs =
      Buffer.from(bytes)
        .toString('latin1')
        .match(/[\da-f]{64,}/g) ?? []
    for (const [hex, step] of [[toHex(bytes), 2] as const, ...runs.map((run) => [run, 1] as const)]) {
      for (let at = 0; at + 64 <= hex.length; at += step)
        if (this.#addresses.has(hex.slice(at, at + 64))) yield* [hex.slice(at, at + 64), hex.slice(at, at + 128)]
    }
  }
}

async function identityOn(device: Device): ReturnType<typeof identityOf> {
  const { store } = await device.start()
  return identityOf((await readRecord(store.private))?.secret as Uint8Array)
}

function tryOpen(content: Uint8Array, key: Uint8Array): Uint8Array | undefined {
  try {
    return openUpdate(content, key)
  } catch {
    return undefined
  }
}
