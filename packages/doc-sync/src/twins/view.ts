/**
 * Devices whose initial documents differ each make a list of their own for `todos`. To Automerge those conflict, and it
 * shows one. Here they are twins: objects that stand for the same thing, and are shown as one. Nothing is copied or
 * rewritten, so every device shows the same, and an edit that comes late to either twin is in view too.
 */
import { SkepError } from '@skep/errors'
import type { Backend } from '../crdt/automerge.js'
import type { Datatype } from '../crdt/values.js'
import { compareIds, ROOT } from '../encoding/operations.js'
import { SavedDocument } from '../encoding/saved.js'
import { matchItems } from './likeness.js'
import type { Origins } from './origins.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** Initial documents gave one key values of different types, both were edited, and only one can show. */
    TYPE_CONFLICT: true
  }
}

/** A place in one of Automerge's own objects. */
export interface Place {
  object: string
  prop: string | number
}

/** One of the values in a place. */
export interface Slot extends Place {
  type: Datatype
  /** For a map, a list or a text, its id. */
  value: unknown
  id: string
}

/** What is shown for a key or an item. */
export interface Node extends Slot {
  /** The ids of the objects or counters that it is made of, in their order. Only its own, unless it has twins. */
  members: string[]
}

/** An item of a list: where it is in each twin that still has it. */
export interface Item {
  places: Place[]
  /** One of the twins began with it, and it has been removed or replaced there. */
  isSuperseded: boolean
}

export const ROOT_NODE: Node = { object: ROOT, prop: '', type: 'map', value: ROOT, id: ROOT, members: [ROOT] }

export function isObject({ type }: Slot): boolean {
  return type === 'map' || type === 'list' || type === 'text'
}

/** The keys or the indexes of one of Automerge's own maps or lists. */
export function propsOf(
  backend: Backend,
  { id, type }: Pick<Slot, 'id' | 'type'>,
  heads?: string[],
): (string | number)[] {
  return type === 'map' ? backend.keys(id, heads) : Array.from({ length: backend.length(id, heads) }, (_, i) => i)
}

/** One version of a document with its twins united. It remembers what it works out, so drop it after an edit. */
export class View {
  readonly backend: Backend
  readonly origins: Origins
  /** `undefined` for the current version. */
  readonly heads: string[] | undefined
  readonly #items = new Map<string, Item[]>()
  readonly #surplus: Map<string, number>
  #later: Set<string> | undefined

  /** @param surplus - For twin counters, how much of their sum has been counted twice. An open edit must bring it. */
  constructor(backend: Backend, origins: Origins, heads?: string[], surplus: Map<string, number> = new Map()) {
    this.backend = backend
    this.origins = origins
    this.heads = heads
    this.#surplus = surplus
  }

  keys(members: readonly string[]): string[] {
    const keys = new Set(members.flatMap((object) => this.backend.keys(object, this.heads)))
    return [...keys].sort().filter((key) => this.at(members, key) !== undefined)
  }

  /** The value of a key of twin maps. */
  at(members: readonly string[], key: string): Node | undefined {
    const slots = members.flatMap((object) => this.slots({ object, prop: key }))
    const firsts = members.flatMap((object) => this.#firstValues(object, key))
    return this.#resolve(slots, () => firsts.some((id) => !slots.some((slot) => slot.id === id) && this.#has(id)))
  }

  /** The items of twin lists, one list after another. An item that several began with is there once. */
  items(members: readonly string[]): Item[] {
    const name = members.join()
    const items = this.#items.get(name) ?? this.#layOut(members)
    this.#items.set(name, items)
    return items
  }

  item({ places, isSuperseded }: Item): Node | undefined {
    const slots = places.flatMap((place) => this.slots(place))
    return this.#resolve(slots, () => isSuperseded)
  }

  child({ type, members }: Pick<Node, 'type' | 'members'>, prop: string | number): Node | undefined {
    if (type === 'map') return this.at(members, String(prop))
    const item = type === 'list' ? this.items(members)[Number(prop)] : undefined
    return item && this.item(item)
  }

  /** A map's or a list's keys and values. */
  children(node: Node): [string | number, Node][] {
    const props = node.type === 'map' ? this.keys(node.members) : [...this.items(node.members).keys()]
    return props.map((prop) => [prop, this.child(node, prop) as Node])
  }

  /** The values that conflict in a place. The one that Automerge shows is the last. */
  slots(place: Place): Slot[] {
    return this.backend
      .getAll(place.object, place.prop, this.heads)
      .map((found) => ({ ...place, type: found[0] as Datatype, value: found[1], id: found.at(-1) as string }))
  }

  /** An edit wins over an initial value. So does a removal, unless somebody has edited the twin of what was removed. */
  #resolve(slots: Slot[], isSuperseded: () => boolean): Node | undefined {
    const isShared = ({ id }: Slot): boolean => this.origins.changeOf(id) !== undefined
    const isDefault = (slot: Slot): boolean => this.origins.originalOf(slot.id) !== undefined && !this.#isEdited(slot)
    const left = slots.some(isShared) && isSuperseded() ? slots.filter((slot) => !isDefault(slot)) : slots
    left.sort((a, b) => compareIds(a.id, b.id))
    const edited = left.length > 1 ? left.filter((slot) => this.#isEdited(slot)) : left
    const winner = edited.at(-1) ?? left.at(-1)
    if (winner === undefined) return undefined

    for (const slot of edited) if (slot.type !== winner.type && isShared(slot)) this.#reportClash(slot, winner)
    const alike = (winner.type === 'text' ? edited : left).filter(({ type }) => type === winner.type)
    const twins = alike.filter(isShared)
    if (twins.length === 0 || !(isObject(winner) || winner.type === 'counter'))
      return { ...winner, members: [winner.id] }
    // Values that devices assigned at the same time conflict as ever, and only the last joins the twins.
    twins.push(...alike.filter((slot) => !isShared(slot)).slice(-1))
    const members = twins.map(({ id }) => id)
    if (winner.type === 'counter') return { ...winner, members, value: this.#count(twins) }
    return { ...winner, members }
  }

  /** It reads value by value, since `materialize` would end an edit that is under way. */
  #isEdited(slot: Slot): boolean {
    const { backend, origins, heads } = this
    const { id, type } = slot
    if (origins.changeOf(id) === undefined) return true
    const original = origins.originalOf(id)
    if (!isObject(slot)) return type === 'counter' && slot.value !== this.#firstCount(slot)
    if (backend.length(id, heads) !== (original?.length(id) ?? 0)) return true
    if (original === undefined) return false
    if (type === 'text') return backend.text(id, heads) !== original.text(id) || backend.marks(id, heads).length > 0
    return propsOf(backend, slot, heads).some((prop) =>
      this.slots({ object: id, prop }).some((inner) => this.#isEdited(inner)),
    )
  }

  /** The ids of the values that initial documents gave to a key. */
  #firstValues(object: string, key: string): string[] {
    const makers = object === ROOT ? this.origins.initialsAt(object, key).map(({ actor }) => actor) : [object]
    const found = makers.flatMap((id) => this.origins.originalOf(id)?.getAll(object, key) ?? [])
    return found.map((value) => value.at(-1) as string)
  }

  /** Whether this version has the initial document that an operation is in. */
  #has(id: string): boolean {
    if (this.heads === undefined) return true
    this.#later ??= new Set(this.backend.getChangesMeta(this.heads).map(({ hash }) => hash))
    return !this.#later.has(this.origins.changeOf(id)?.hash ?? '')
  }

  #layOut(members: readonly string[]): Item[] {
    const matches = members.length > 1 ? matchItems(members, this.origins) : new Map<string, string[]>()
    const [items, twins] = [[] as Item[], new Map<string[], Item>()]
    for (const object of members) {
      for (let prop = 0, length = this.backend.length(object, this.heads); prop < length; prop++) {
        const place = { object, prop }
        const match = matches.size > 0 ? matches.get(this.slots(place).at(-1)?.id ?? '') : undefined
        const item = (match && twins.get(match)) ?? { places: [], isSuperseded: false }
        if (item.places.push(place) === 1) items.push(item)
        if (match === undefined) continue
        twins.set(match, item)
        item.isSuperseded = item.places.length < match.length
      }
    }
    return items.filter((item) => !item.isSuperseded || this.item(item) !== undefined)
  }

  /** The value that the last counter began with, and the increments to all. */
  #count(twins: readonly Slot[]): number {
    const added = (slot: Slot): number => Number(slot.value) - this.#firstCount(slot)
    const sum = (slots: readonly Slot[]): number => slots.reduce((total, slot) => total + added(slot), 0)
    const last = twins.at(-1) as Slot
    // Automerge adds an increment to all the counters in one place, and initial documents have the root in common.
    const together = twins.filter(({ object }) => object === ROOT)
    const key = String(last.prop)
    if (together.length > 1 && !this.#surplus.has(key) && this.backend.pendingOps() === 0) {
      const version = this.heads ? this.backend.fork(undefined, this.heads) : this.backend
      const initial = together.filter(({ id }) => this.origins.originalOf(id))
      const once = new SavedDocument(version.saveNoCompress()).increments(initial.map(({ id }) => id))
      this.#surplus.set(key, sum(initial) - once)
    }
    return this.#firstCount(last) + sum(twins) - (together.length > 1 ? (this.#surplus.get(key) ?? 0) : 0)
  }

  #firstCount({ id, object, prop, value }: Slot): number {
    const original = this.origins.originalOf(id)
    if (original === undefined) return Number(value)
    const props = typeof prop === 'string' ? [prop] : propsOf(original, { id: object, type: 'list' })
    return Number(props.flatMap((each) => original.getAll(object, each)).find((found) => found.at(-1) === id)?.[1])
  }

  #reportClash(hidden: Slot, shown: Slot): void {
    this.origins.report(
      hidden.id,
      new SkepError(
        'TYPE_CONFLICT',
        `"${hidden.prop}" was edited both as a ${hidden.type} and as a ${shown.type}, which shows.`,
        {
          fix: 'Read the other with getConflicts. A value whose type changes needs a new key.',
          details: { key: hidden.prop, id: hidden.id },
        },
      ),
    )
  }
}
