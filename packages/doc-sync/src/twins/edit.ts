import type { Backend } from '../crdt/automerge.js'
import { ROOT } from '../encoding/operations.js'
import type { UnitedDocument } from './document.js'
import { spliceText } from './edit-text.js'
import type { Node, Place } from './view.js'

type Prop = string | number

/** The methods of a united backend that edit maps and lists. */
export function editors(document: UnitedDocument): Partial<Backend> {
  const { backend } = document
  const placesOf = (object: string, prop: Prop): Place[] => {
    const { type, members } = document.target(object)
    if (type === 'map' || members.length === 1) return members.map((member) => ({ object: member, prop }))
    const item = document.view().items(members)[prop as number]
    if (item === undefined) throw new RangeError(`index ${prop} is out of bounds`)
    return item.places
  }
  const remove = (places: readonly Place[]): void =>
    document.edit(() => {
      for (const { object, prop } of places)
        if (typeof prop === 'number' || backend.getAll(object, prop).length > 0) backend.delete(object, prop)
    })
  /** Where to insert into twin lists so that the new items come at `index`. */
  const gap = (object: string, index: number): [string, number] => {
    const { members } = document.target(object)
    if (members.length === 1 || index === 0) return [members[0] as string, index]
    const [before] = placesOf(object, index - 1) as [Place]
    return [before.object, (before.prop as number) + 1]
  }
  const inserting =
    <Rest extends unknown[], R>(insert: (object: string, index: number, ...rest: Rest) => R) =>
    (object: string, index: number, ...rest: Rest): R =>
      document.edit(() => insert.call(backend, ...gap(object, index), ...rest))
  const putting =
    <Rest extends unknown[], R>(
      put: (object: string, prop: Prop, ...rest: Rest) => R,
      insert: (object: string, index: number, ...rest: Rest) => R,
    ) =>
    (object: string, prop: Prop, ...rest: Rest): R => {
      const places = placesOf(object, prop)
      const [first] = places as [Place]
      const slots = places.flatMap((place) => document.view().slots(place))
      // Automerge skips a put of the value that is there, which would leave an initial value in the place of an edit.
      const hasTwins = places.length > 1 || slots.some(({ id }) => document.origins.changeOf(id))
      if (hasTwins) remove(places)
      return document.edit(() =>
        hasTwins && typeof first.prop === 'number'
          ? insert.call(backend, first.object, first.prop, ...rest)
          : put.call(backend, first.object, first.prop, ...rest),
      )
    }
  const removeRange = (object: string, index: number, count: number): void => {
    const items = Array.from({ length: count }, (_, i) => placesOf(object, index + i))
    remove(items.flat().sort((a, b) => (b.prop as number) - (a.prop as number)))
  }

  return {
    put: putting(backend.put, backend.insert),
    putObject: putting(backend.putObject, backend.insertObject),
    putObjectFromHydrate: putting(backend.putObjectFromHydrate, backend.insertObjectFromHydrate),
    insert: inserting(backend.insert),
    insertObject: inserting(backend.insertObject),
    insertObjectFromHydrate: inserting(backend.insertObjectFromHydrate),
    delete: (object, prop) => remove(placesOf(object, prop)),
    spliceFromHydrate(object, index, count, values) {
      const { members } = document.target(object)
      if (members.length === 1) return document.edit(() => backend.spliceFromHydrate(object, index, count, values))
      removeRange(object, index, Math.min(count, document.view().items(members).length - index))
      document.edit(() => backend.spliceFromHydrate(...gap(object, index), 0, values))
    },
    splice(object, index, count, inserted) {
      const { type, members } = document.target(object)
      if (members.length === 1) return document.edit(() => backend.splice(members[0] as string, index, count, inserted))
      const start = Math.min(index, index + count)
      if (type === 'list') return removeRange(object, start, Math.abs(count))
      spliceText(document, members, start, Math.abs(count), inserted as string | undefined)
    },
    increment(object, prop, amount) {
      const node = document.view().child(document.target(object), prop) as Node
      const { surplus } = document
      if (node.object === ROOT && surplus.has(String(prop)))
        surplus.set(String(prop), (surplus.get(String(prop)) as number) + (node.members.length - 1) * amount)
      document.edit(() => backend.increment(node.object, node.prop, amount))
    },
  }
}
