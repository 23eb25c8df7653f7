/** All that follows from a set of operations. Every device that has the same set has the same state. */
import { type Box, type Invite, usersOf } from '../format/operation.js'
import { Authority } from './authority.js'
import { linkedDevices } from './devices.js'
import { addTo, follows, type Node } from './graph.js'
import { Writing } from './writing.js'

export interface InviteState extends Invite {
  node: Node
  isCancelled: boolean
  /** The devices that have used it. */
  usedBy: Set<string>
}

/** Some boxes of one epoch, and the operation that has them. */
export interface Handout {
  node: Node
  boxes: readonly Box[]
}

export class State extends Authority {
  readonly writing: Writing
  /** The key to seal to, of each member's root and of each of their linked devices. */
  readonly recipients: Map<string, string> = new Map()
  /** By epoch. Void operations count here too, since somebody may have written under their keys. */
  readonly handouts: Map<string, Handout[]> = new Map()
  /** The epochs that may be written under, lowest id first: they follow every removal, and only recipients have them. */
  readonly safeEpochs: string[] = []
  /** For each removal or unlink that only those who are heard no more have told of, the first operation that does. */
  readonly unheardExits: Set<Node> = new Set()
  readonly invites: Map<string, InviteState> = new Map()
  /** The members who have asked to leave. */
  readonly leaving: Set<string> = new Set()
  /** The roots and devices whose control feeds are read: the recipients, and those whose writes are not pinned yet. */
  readonly heard: Set<string>
  /** Every root and device that an operation names. */
  readonly named: Set<string> = new Set()
  readonly #owners = new Map<string, string>()

  constructor(owner: string, nodes: readonly Node[]) {
    super(owner, nodes)
    this.writing = new Writing(this)
    for (const id of this.roles.keys()) {
      const person = this.person(id)
      if (person.box) this.recipients.set(id, person.box)
      for (const device of linkedDevices(person)) {
        this.recipients.set(device.id, device.box)
        this.#owners.set(device.id, id)
      }
    }
    this.heard = new Set([owner, ...this.recipients.keys()])
    for (const { person, device } of this.writing.pending)
      for (const id of device ? [device] : this.person(person).devices.keys()) this.heard.add(id)
    this.#findEpochs()
    for (const node of nodes) this.#read(node)
  }

  /** The member whose linked device this is. */
  ownerOf(device: string): string | undefined {
    return this.#owners.get(device)
  }

  /** Whether the device that made an invite may still admit with it. Expiry and uses are for that device to judge. */
  stands({ node, role, isCancelled }: InviteState): boolean {
    const issuer = this.roles.get(node.person)
    const mayGrant = issuer === 'owner' || (issuer === 'admin' && role !== 'admin')
    return mayGrant && !isCancelled && this.isLive(node.person, node.author)
  }

  /** Why an operation has no effect, if its author had no right to it. */
  faultOf(node: Node): string | undefined {
    const { grant, invite, cancels, claim, person } = node
    if (!this.isByAdmin(node) && !this.isByDevice(node)) return `is not by a linked device of ${person}`
    if (grant && !this.grants.get(grant.person)?.some(({ id }) => id === node.id))
      return `changes the role of ${grant.person} without the right to`
    if ((invite || cancels) && !this.isByAdmin(node)) return 'handles an invite without the right to'
    if (claim && !this.mayWrite(person, node)) return 'begins to write without the right to'
    return undefined
  }

  #findEpochs(): void {
    // Whoever is out has no key that was made since. What they say of one is ignored, or they could retire them all.
    const isLive = (node: Node): boolean => this.isLive(node.person, node.author)
    const followed = new Set<string>()
    for (const node of this.nodes) {
      if (node.epoch) addTo(this.handouts, node.id, { node, boxes: node.epoch.boxes })
      for (const { epoch } of isLive(node) ? (node.epoch?.follows ?? []) : []) followed.add(epoch)
      for (const { epoch, boxes } of node.shares) this.handouts.get(epoch)?.push({ node, boxes })
    }
    const isInside = ({ node, boxes }: Handout): boolean =>
      !isLive(node) || boxes.every(({ to }) => this.recipients.has(to))
    const exits = this.#exits()
    for (const news of exits)
      if (news[0] && !news.some(({ author }) => this.heard.has(author))) this.unheardExits.add(news[0])
    for (const [epoch, handouts] of this.handouts) {
      const node = this.byId.get(epoch) as Node
      if (followed.has(epoch) || !isLive(node) || !handouts.every(isInside)) continue
      if (exits.every((news) => news.some((one) => one === node || follows(node, one)))) this.safeEpochs.push(epoch)
    }
    this.safeEpochs.sort()
  }

  /** For each removal of a person, and each unlink of a member's device, the operations that tell of it. */
  #exits(): Node[][] {
    const exits = new Map<string, Node[]>()
    for (const node of [...this.grants.values()].flat()) if (node.grant.role === 'none') exits.set(node.id, [node])
    for (const id of this.roles.keys())
      for (const one of this.person(id).statements) if (!one.link) exits.set(one.id, [])
    for (const node of this.nodes) for (const { id } of node.statements) exits.get(id)?.push(node)
    return [...exits.values()]
  }

  #read(node: Node): void {
    const { invite, cancels, uses, leaves, person } = node
    for (const user of usersOf(node)) this.named.add(user)
    if (invite && !this.invites.has(invite.key) && this.isByAdmin(node))
      this.invites.set(invite.key, { ...invite, node, isCancelled: false, usedBy: new Set() })
    const cancelled = this.invites.get(cancels ?? '')
    if (cancelled && this.isByAdmin(node)) cancelled.isCancelled = true
    const used = this.invites.get(uses?.invite ?? '')
    if (uses && used?.node.author === node.author) used.usedBy.add(uses.device)
    if (leaves && person !== this.owner && this.roles.has(person) && this.isByDevice(node)) {
      const removals = (this.grants.get(person) ?? []).filter(({ grant }) => grant.role === 'none')
      if (removals.every((removal) => follows(node, removal))) this.leaving.add(person)
    }
    if (uses && used?.node.author === node.author && this.isByAdmin(node))
      for (const leaver of this.leaving) if (this.person(leaver).devices.has(uses.device)) this.leaving.delete(leaver)
  }
}
