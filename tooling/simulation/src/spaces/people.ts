/** People and their devices, and what the simulation knows of them by its own means. */
import { toHex } from '@skep/hex'
import { type Account, hasAccount, openAccount, type Space } from '@skep/spaces'
import { Machine, type Process } from '../machine.js'
import type { Weather } from '../weather.js'
import type { SpaceHandle, SpaceStructure } from './structures.js'

/** A person or a device. */
export interface Party {
  readonly name: string
  /** When somebody first tried to take a right away from it. */
  targetedAt?: number
  /** Whoever has let it in, linked it or changed its role. If their say is cut, its rights may go too. */
  readonly sponsors: Set<Party>
  /** Whoever has tried to put it out. */
  readonly removers: Set<Party>
}

export interface Person extends Party {
  id?: string
  phrase?: string
  hasJoined?: boolean
  readonly devices: Device[]
}

export interface Watcher {
  /** A device that had been put out is seen to be back. */
  onReturn(device: string): void
  onLog(user: string, topic: string): void
}

/** Whether nothing can have voided what gave a party its rights. */
export function isWellFounded(party: Party, seen: Set<Party> = new Set([party])): boolean {
  const others = [...party.sponsors].filter((sponsor) => !seen.has(sponsor) && seen.add(sponsor))
  return others.every((sponsor) => sponsor.targetedAt === undefined && isWellFounded(sponsor, seen))
}

/** A machine with an account. Its app opens each thing once for each process. */
export class Device extends Machine implements Party {
  readonly person: Person
  readonly sponsors: Set<Party> = new Set()
  readonly removers: Set<Party> = new Set()
  targetedAt: number | undefined
  id: string | undefined
  /** The devices that it has ever seen in the space, and those that it saw there last. */
  readonly met: Set<string> = new Set()
  present: ReadonlySet<string> = new Set()
  readonly #credentials: { deviceInvite?: string; recoveryPhrase?: string }
  readonly #opened = new WeakMap<Process, Map<unknown, Promise<unknown>>>()

  constructor(person: Person, weather: Weather, credentials: { deviceInvite?: string; recoveryPhrase?: string } = {}) {
    super(`${person.name}${person.devices.length + 1}`, weather)
    this.person = person
    this.#credentials = credentials
    person.devices.push(this)
  }

  account(): Promise<Account> {
    return this.#once('account', async ({ store }) => {
      const account = await openAccount({ store, ...(!(await hasAccount(store)) && this.#credentials) })
      this.id = account.device
      this.person.id = account.id
      this.person.phrase ??= account.recoveryPhrase
      await account.forgetRecoveryPhrase()
      return account
    })
  }

  space(id: string, { onReturn, onLog }: Watcher): Promise<Space> {
    return this.#once('space', async (process) => {
      const space = await (await this.account()).openSpace(id)
      const { keyOf } = space.keyring
      space.keyring.keyOf = (user, topic) => {
        onLog(user, toHex(topic))
        return keyOf(user, topic)
      }
      space.signal.addEventListener('abort', () => {
        const opened = this.#opened.get(process)
        for (const key of opened?.keys() ?? []) if (key !== 'account') opened?.delete(key)
      })
      space.members.subscribe((members) => {
        if (!process.isAlive) return
        const present = new Set(members.flatMap(({ devices }) => devices))
        for (const device of present) {
          if (this.met.has(device) && !this.present.has(device)) onReturn(device)
          this.met.add(device)
        }
        this.present = present
      })
      return space
    })
  }

  open(space: Space, structure: SpaceStructure): Promise<SpaceHandle> {
    return this.#once(structure, async () => structure.open(space))
  }

  async #once<T>(key: unknown, open: (process: Process) => Promise<T>): Promise<T> {
    const process = await this.start()
    const opened = this.#opened.get(process) ?? new Map<unknown, Promise<unknown>>()
    this.#opened.set(process, opened)
    const opening = opened.get(key) ?? open(process)
    opened.set(key, opening)
    return (opening as Promise<T>).catch((error) => {
      if (opened.get(key) === opening) opened.delete(key)
      throw error
    })
  }
}
