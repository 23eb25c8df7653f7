import { equalBytes } from '@skep/hex'
import type { Store } from '@skep/store'
import { Subject } from 'rxjs'
import { decodeFields, encodeFields } from './content.js'
import type { ChannelName, ChannelSettings, ObjectData } from './types.js'

/** What this device has noted about a channel. Never its secret. */
export interface Registration extends ChannelName, Partial<ChannelSettings> {
  /** Of a channel without an owner. */
  writers?: string[]
}

const CHANNELS = 'skep/channels'
const PROFILES = 'skep/sender-profiles'

const registries = /* @__PURE__ */ new WeakMap<Store, Registry>()

/** What all managers on one store share. It is kept in the store's private space, which no remote sees. */
export class Registry {
  /** Emits the tag of each channel whose registration has changed. */
  readonly changed: Subject<string> = new Subject()
  /** Emits just before each post, with the version of its writer's map that it follows. */
  readonly posting: Subject<{ tag: string; author: string; version: number }> = new Subject()
  readonly #store: Store
  /** Each post reads its registration, which another tab may have changed, but seldom has. */
  #last: { stored: Uint8Array; registration: Registration } | undefined

  static of(store: Store): Registry {
    const registry = registries.get(store) ?? new Registry(store)
    registries.set(store, registry)
    return registry
  }

  private constructor(store: Store) {
    this.#store = store
  }

  async get(tag: string): Promise<Readonly<Registration> | undefined> {
    const stored = await this.#store.private.get(`${CHANNELS}/${tag}`)
    if (stored === undefined) return undefined
    if (!this.#last || !equalBytes(this.#last.stored, stored))
      this.#last = { stored, registration: decodeRegistration(stored) }
    return this.#last.registration
  }

  async *list(): AsyncGenerator<Registration & { tag: string }> {
    for await (const [key, stored] of this.#store.private.entries(CHANNELS))
      yield { ...decodeRegistration(stored), tag: key.slice(CHANNELS.length + 1) }
  }

  /** Changes a registration atomically, also across tabs. `undefined` deletes it. */
  async update(tag: string, change: (old: Registration | undefined) => Registration | undefined): Promise<void> {
    await this.#store.private.transaction(async (space) => {
      const next = change(await this.get(tag))
      if (next === undefined) space.delete(`${CHANNELS}/${tag}`)
      else space.put(`${CHANNELS}/${tag}`, encodeFields([next]))
    })
    this.changed.next(tag)
  }

  async profileOf(author: string): Promise<{ profile: unknown; id: string } | undefined> {
    const stored = await this.#store.private.get(`${PROFILES}/${author}`)
    const [profile, id] = stored ? decodeFields(stored, 'sender profile') : []
    return stored && { profile, id: id as string }
  }

  /** Keeps, for each author, the profile of the latest entry that has been seen with one. */
  async noteProfiles(objects: readonly ObjectData[]): Promise<void> {
    const latest = new Map<string, ObjectData>()
    for (const object of objects) {
      if (object.senderProfile !== undefined && object.id > (latest.get(object.author)?.id ?? ''))
        latest.set(object.author, object)
    }
    if (latest.size === 0) return
    await this.#store.private.transaction(async (space) => {
      for (const { author, id, senderProfile } of latest.values()) {
        if (id > ((await this.profileOf(author))?.id ?? ''))
          space.put(`${PROFILES}/${author}`, encodeFields([senderProfile, id]))
      }
    })
  }
}

function decodeRegistration(stored: Uint8Array): Registration {
  return decodeFields(stored, 'channel registration')[0] as Registration
}
