/**
 * Who may do what. It is a pure function of the set of operations, in three passes, none of which depends on a later one:
 * each person's devices, then the admins that the owner made, then the writers and readers that those made.
 */
import type { Grant } from '../format/operation.js'
import type { Statement } from '../format/statement.js'
import { type Person, personOf } from './devices.js'
import { addTo, chainsOf, earliest, follows, type Node } from './graph.js'

/** What a member may do. Only the owner makes and unmakes admins; admins make and unmake writers and readers. */
export type Role = 'owner' | 'admin' | 'writer' | 'reader'

export type GrantNode = Node & { grant: Grant }

/** One person's time as an admin. */
interface Term {
  start: GrantNode
  ends: GrantNode[]
}

export class Authority {
  readonly owner: string
  /** In the order that all devices agree on. */
  readonly nodes: readonly Node[]
  readonly byId: ReadonlyMap<string, Node>
  /** Those who are members now, the owner first. */
  readonly roles: Map<string, Role> = new Map()
  /** The grants that count, by the person they are about. */
  readonly grants: Map<string, GrantNode[]> = new Map()
  readonly #statements = new Map<string, Statement[]>()
  readonly #people = new Map<string, Person>()
  readonly #terms = new Map<string, Term[]>()
  readonly #kept = new Map<readonly string[], Set<string>>()

  constructor(owner: string, nodes: readonly Node[]) {
    this.owner = owner
    this.nodes = nodes
    this.byId = new Map(nodes.map((node) => [node.id, node]))
    for (const node of nodes) for (const one of node.statements) addTo(this.#statements, one.person, one)
    const grants = nodes.filter((node): node is GrantNode => node.grant !== undefined && node.grant.person !== owner)
    this.#findAdmins(grants.filter((node) => node.person === owner && this.isByDevice(node)))
    for (const node of grants) if (this.#counts(node)) addTo(this.grants, node.grant.person, node)
    this.roles.set(owner, 'owner')
    for (const person of this.grants.keys()) {
      const role = this.#roleOf(person)
      if (role) this.roles.set(person, role)
    }
  }

  /** All that has been said of a person's devices, whether or not it counts. */
  statementsOf(person: string): readonly Statement[] {
    return this.#statements.get(person) ?? []
  }

  person(id: string): Person {
    const person = this.#people.get(id) ?? personOf(id, this.statementsOf(id))
    this.#people.set(id, person)
    return person
  }

  /** Whether a device is linked to a person who is a member. */
  isLive(person: string, device: string): boolean {
    return this.roles.has(person) && this.person(person).devices.get(device)?.unlinks.length === 0
  }

  /** Whether an operation is by a device of the person that it names, and within every cut on that device. */
  isByDevice(node: Node): boolean {
    const device = this.person(node.person).devices.get(node.author)
    return device?.unlinks.every(({ keeps }) => this.#keeps(keeps, node)) ?? false
  }

  /**
   * Whether an operation is by the owner, or by an admin within its term. Once a term has ended, the owner's list alone
   * says what counts of it, so a former admin cannot undo its own acts by unlinking a device.
   */
  isByAdmin(node: Node): boolean {
    if (node.person === this.owner) return this.isByDevice(node)
    return (this.#terms.get(node.person) ?? []).some(
      ({ start, ends }) =>
        follows(node, start) &&
        (ends.length === 0 ? this.isByDevice(node) : ends.every(({ grant }) => this.#keeps(grant.keeps, node))),
    )
  }

  /** The operations that took a person's right to write. */
  endsOfWriting(person: string): GrantNode[] {
    const grants = this.grants.get(person) ?? []
    return grants.filter(({ grant }) => grant.role === 'none' || (grant.role === 'reader' && !grant.admits))
  }

  /** Whether a person had the right to write among the ancestors of `at`, or else has it now. */
  mayWrite(person: string, at?: Node): boolean {
    if (person === this.owner) return true
    const isSeen = (node: Node): boolean => at === undefined || follows(at, node)
    const ends = this.endsOfWriting(person).filter(isSeen)
    return (this.grants.get(person) ?? []).some(
      (node) =>
        (node.grant.role === 'writer' || node.grant.role === 'admin') &&
        isSeen(node) &&
        ends.every((end) => follows(node, end)),
    )
  }

  #findAdmins(byOwner: readonly GrantNode[]): void {
    for (const start of byOwner.filter(({ grant }) => grant.role === 'admin')) {
      const { person } = start.grant
      const later = byOwner.filter(({ grant }) => grant.person === person && grant.role !== 'admin')
      const ends = earliest(later.filter((node) => follows(node, start))) as GrantNode[]
      addTo(this.#terms, person, { start, ends })
    }
  }

  /** Is asked of parents before their children. */
  #counts(node: GrantNode): boolean {
    const { person, role, admits } = node.grant
    const terms = this.#terms.get(person) ?? []
    if (role === 'admin') return terms.some(({ start }) => start === node)
    // Nothing touches an admin but the owner's word that it is one no more, also if the two were made side by side.
    const isOutside = ({ start, ends }: Term): boolean =>
      follows(start, node) || ends.some((end) => end === node || follows(node, end))
    if (!this.isByAdmin(node) || !terms.every(isOutside)) return false
    // A change of role is void with the admission that it rests on.
    if (admits || role === 'none') return true
    const earlier = (this.grants.get(person) ?? []).filter((other) => follows(node, other))
    const removals = earlier.filter(({ grant }) => grant.role === 'none')
    return earlier.some((other) => isEntry(other) && removals.every((removal) => follows(other, removal)))
  }

  /** A removal beats whatever has not seen it, and so does a demotion to reader. */
  #roleOf(person: string): Role | undefined {
    if (this.#terms.get(person)?.some(({ ends }) => ends.length === 0)) return 'admin'
    const grants = this.grants.get(person) ?? []
    const removals = grants.filter(({ grant }) => grant.role === 'none')
    if (!grants.some((node) => isEntry(node) && removals.every((removal) => follows(node, removal)))) return undefined
    return this.mayWrite(person) ? 'writer' : 'reader'
  }

  #keeps(tips: readonly string[], node: Node): boolean {
    const kept = this.#kept.get(tips) ?? chainsOf(this.byId, tips)
    this.#kept.set(tips, kept)
    return kept.has(node.id)
  }
}

function isEntry({ grant }: GrantNode): boolean {
  return grant.role === 'admin' || (grant.admits && grant.role !== 'none')
}
