import type { Store } from '@skep/store'
import { Catalogue } from '@skep/structure/internal'
import { Subject } from 'rxjs'
import type { Stamp } from './ids.js'
import type { ChannelName, ChannelSettings, ObjectData } from './types.js'

/** What this device has noted about a channel. Never its secret. */
export interface Registration extends ChannelName, Partial<ChannelSettings> {
  /** Of a channel without an owner. */
  writers?: string[]
  /** When this device created it, by its own clock. */
  created?: number
}

/** Beyond this many channels, the one that was first seen longest ago looks its latest entry up again. */
const MOST_SEEN = 1024

const registries = /* @__PURE__ */ new WeakMap<Store, Registry>()

/** What all managers on one store share. */
export class Registry {
  /** Emits the tag of each channel whose registration has changed. */
  readonly changed: Subject<string> = new Subject()
  /** Emits just before each post, with the version of its writer's map that it follows. */
  readonly posting: Subject<{ tag: string; author: string; version: number }> = new Subject()
  /** By tag, the latest entry that has been read or posted, for each channel that has been posted to. */
  readonly #latest = new Map<string, Stamp | null>()
  readonly #channels: Catalogue<[Registration]>
  readonly #profiles: Catalogue<[profile: unknown, id: string]>

  static of(store: Store): Registry {
    const registry = registries.get(store) ?? new Registry(store)
    registries.set(store, registry)
    return registry
  }

  private constructor(store: Store) {
    this.#channels = new Catalogue(store, 'skep/channels')
    this.#profiles = new Catalogue(store, 'skep/sender-profiles')
  }

  async get(tag: string): Promise<Readonly<Registration> | undefined> {
    return (await this.#channels.get(tag))?.[0]
  }

  list(): AsyncGenerator<[tag: string, [Registration]]> {
    return this.#channels.list()
  }

  /** Changes a registration atomically, also across tabs. `undefined` deletes it. */
  async update(tag: string, change: (old: Registration | undefined) => Registration | undefined): Promise<void> {
    await this.#channels.update(tag, (old) => {
      const next = change(old?.[0])
      return next && [next]
    })
    this.changed.next(tag)
  }

  /** `null` for an empty channel, and `undefined` if it has to be looked up. */
  latestOf(tag: string): Stamp | null | undefined {
    return this.#latest.get(tag)
  }

  /** @param isLookedUp - Whether `seen` is known to be the latest that the store has. */
  noteLatest(tag: string, seen: Stamp | undefined, isLookedUp = false): void {
    const old = this.#latest.get(tag)
    if (old === undefined && !isLookedUp) return
    if (!old || (seen && seen.timestamp >= old.timestamp)) this.#latest.set(tag, seen ?? null)
    if (this.#latest.size > MOST_SEEN) this.#latest.delete(this.#latest.keys().next().value as string)
  }

  async profileOf(author: string): Promise<unknown> {
    return (await this.#profiles.get(author))?.[0]
  }

  /** Keeps, for each author, the profile of the latest entry that has been seen with one. */
  async noteProfiles(objects: readonly ObjectData[]): Promise<void> {
    const latest = new Map<string, ObjectData>()
    for (const object of objects) {
      if (object.senderProfile !== undefined && object.id > (latest.get(object.author)?.id ?? ''))
        latest.set(object.author, object)
    }
    for (const { author, id, senderProfile } of latest.values())
      await this.#profiles.update(author, (old) => (id > (old?.[1] ?? '') ? [senderProfile, id] : old))
  }
}
