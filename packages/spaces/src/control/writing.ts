/** Which keys write content for whom, and how much counts of those that may write no more. */
import type { Claim } from '../format/operation.js'
import type { Authority } from './authority.js'
import { addTo, earliest, follows, type Node } from './graph.js'

/** A removal, a demotion to reader or an unlink: whatever ends some keys' right to write. */
export interface Ending {
  /** That of its operation or statement. */
  id: string
  person: string
  /** Set for an unlink. */
  device?: string
  /** Without pins, what was written up to this time counts. */
  until: number
  /** For each operation that pinned it, the table of each key. Empty until somebody has been online to do that. */
  pins: ReadonlyMap<string, string>[]
  /** The operations that tell of it. A pin counts only if it follows one of them. */
  carriers: readonly Node[]
}

export interface WritingKey {
  user: string
  person: string
  device: string
  /** Empty while it may write. */
  endings: Ending[]
}

export class Writing {
  /** The keys of which anything may count. */
  readonly keys: Map<string, WritingKey> = new Map()
  /** The endings that have no pins yet. */
  readonly pending: Ending[] = []
  /** The keys that were ever claimed, whether or not that counts. */
  readonly claimed: Set<string> = new Set()
  readonly #authority: Authority
  readonly #endings = new Map<string, Ending>()

  constructor(authority: Authority) {
    this.#authority = authority
    this.#findEndings()
    const claims = new Map<string, Node[]>()
    for (const node of authority.nodes) if (node.claim) addTo(claims, node.claim.user, node)
    for (const [user, nodes] of claims) {
      this.claimed.add(user)
      const key = this.#keyOf(nodes)
      if (key) this.keys.set(user, key)
    }
  }

  /** Whether a device of `person`, if its operation counts, is one that may pin an ending. */
  mayPin(person: string, ending: Ending, isAdmin: boolean): boolean {
    const { owner, roles } = this.#authority
    if (ending.device === undefined) return isAdmin
    const isAbove = person === owner || (isAdmin && !['owner', 'admin'].includes(roles.get(ending.person) ?? ''))
    return person === ending.person || isAbove
  }

  #findEndings(): void {
    const authority = this.#authority
    const carriers = new Map<string, Node[]>()
    const pinners = new Map<string, Node[]>()
    for (const node of authority.nodes) {
      addTo(carriers, node.id, node)
      for (const { id } of node.statements) addTo(carriers, id, node)
      for (const { of = node.id } of node.pins) addTo(pinners, of, node)
    }
    const add = (given: Omit<Ending, 'pins' | 'carriers'>): Ending => {
      const ending: Ending = { ...given, pins: [], carriers: carriers.get(given.id) ?? [] }
      const counts = (node: Node): boolean => {
        const isAdmin = authority.isByAdmin(node)
        const hasSeen = ending.carriers.some((carrier) => carrier === node || follows(node, carrier))
        return hasSeen && (isAdmin || authority.isByDevice(node)) && this.mayPin(node.person, ending, isAdmin)
      }
      // Pins are final: only those that were made side by side with the first are heeded too.
      for (const node of earliest((pinners.get(ending.id) ?? []).filter(counts))) {
        const tables = node.pins.find(({ of = node.id }) => of === ending.id)?.tables ?? []
        ending.pins.push(new Map(tables.map(({ user, table }) => [user, table])))
      }
      this.#endings.set(ending.id, ending)
      return ending
    }
    for (const person of [authority.owner, ...authority.grants.keys()]) {
      const ends = authority.endsOfWriting(person).map(({ id, grant }) => add({ id, person, until: grant.until }))
      const unlinks = authority
        .person(person)
        .statements.flatMap(({ id, link, device, time }) => (link ? [] : add({ id, person, device, until: time })))
      // The pins of a removal have settled all of that person's keys, whatever they go on to say of their devices.
      const isSettled = !authority.roles.has(person) && ends.every(({ pins }) => pins.length > 0)
      if (!isSettled) this.pending.push(...[...ends, ...unlinks].filter(({ pins }) => pins.length === 0))
    }
  }

  /** @param claims - Of one key, which is all but always one. The first says whose the key is. */
  #keyOf(claims: readonly Node[]): WritingKey | undefined {
    const authority = this.#authority
    const { person, author: device, claim } = claims[0] as Node
    const { user } = claim as Claim
    if (!claims.every((node) => authority.mayWrite(person, node))) return undefined
    const endingOf = ({ id }: { id: string }): Ending => this.#endings.get(id) as Ending
    const endings = authority
      .endsOfWriting(person)
      .filter((end) => !claims.every((node) => follows(node, end)))
      .map(endingOf)
    // Once an admin has pinned a person's keys, nothing that the person says of their devices changes what counts.
    if (!endings.some(({ pins }) => pins.length > 0)) {
      const unlinks = authority.person(person).devices.get(device)?.unlinks
      if (unlinks === undefined) return undefined
      endings.push(...unlinks.map(endingOf))
    }
    const isPinned = endings.every(({ pins }) => pins.every((tables) => tables.has(user)))
    return isPinned ? { user, person, device, endings } : undefined
  }
}
