/**
 * Yjs cannot take an update back, and an editor cannot be given another document. So this empties a document and fills
 * it again, in place. It is the only file that writes to fields which Yjs declares but does not document.
 */
import * as Y from 'yjs'

type SharedType = Y.AbstractType<Y.YEvent<Y.AbstractType<unknown>>>

/**
 * Gives `doc` the state of `update`, and no other. Observers see all content deleted and then inserted, in two
 * transactions. Shared types that are in both states stay the same objects, with their observers.
 */
export function rewind(doc: Y.Doc, update: Uint8Array, origin: unknown): void {
  const roots = [...doc.share.values()] as SharedType[]
  const nested = new Map<SharedType, Y.Item>()
  for (const structs of doc.store.clients.values()) {
    for (const struct of structs) {
      const type = typeIn(struct)
      if (type) nested.set(type, struct as Y.Item)
    }
  }
  const empty = (transaction: Y.Transaction): void => {
    for (const root of roots) for (const item of childrenOf(root)) item.delete(transaction)
    // The observers of a deleted type are not called, so it passes for a root while they are.
    for (const type of nested.keys()) if (announce(type, transaction)) type._item = null
  }
  const fill = (transaction: Y.Transaction): void => {
    Object.assign(doc.store, { clients: new Map(), pendingStructs: null, pendingDs: null })
    transaction.beforeState = new Map()
    for (const type of [...roots, ...nested.keys()]) {
      Object.assign(type, { _item: nested.get(type) ?? null, _start: null, _map: new Map(), _length: 0 })
      type._searchMarker &&= []
    }
    Y.applyUpdate(doc, update, origin)
    for (const [type, { id }] of nested) reinstate(type, id, transaction)
  }
  const mend = (transaction: Y.Transaction): void => {
    if (transaction.origin !== origin) return
    // No other provider may hear of the emptying, and Yjs must not take the refill for a clash of client ids.
    if (transaction.beforeState.size > 0) transaction.deleteSet.clients.clear()
    transaction.local = true
  }
  doc.on('afterTransaction', mend)
  try {
    try {
      Y.transact(doc, empty, origin, false)
    } finally {
      Y.transact(doc, fill, origin, false)
    }
  } finally {
    doc.off('afterTransaction', mend)
  }
}

function typeIn(struct: Y.Item | Y.GC): SharedType | undefined {
  const isLive = struct instanceof Y.Item && !struct.deleted
  return isLive && struct.content instanceof Y.ContentType ? struct.content.type : undefined
}

/** Those in its sequence, and every value that each of its keys has had. */
function* childrenOf(type: SharedType): Generator<Y.Item> {
  for (let item = type._start; item !== null; item = item.right) yield item
  for (const last of type._map.values()) for (let item: Y.Item | null = last; item; item = item.left) yield item
}

/** Has the observers of a type called for all that is in it. False if it has none. */
function announce(type: SharedType, transaction: Y.Transaction): boolean {
  const isObserved = type._eH.l.length + type._dEH.l.length > 0
  if (isObserved) transaction.changed.set(type, new Set([null, ...type._map.keys()]))
  return isObserved
}

/** Moves the content of the type that is now at `place` into the object that the app knows, and puts that there. */
function reinstate(known: SharedType, place: Y.ID, transaction: Y.Transaction): void {
  const { store } = transaction.doc
  const item = place.clock < Y.getState(store, place.client) ? Y.getItem(store, place) : undefined
  const fresh = item && typeIn(item)
  if (!item || fresh?.constructor !== known.constructor) return
  const { _start, _map, _length, _hasFormatting } = fresh as SharedType & Partial<Y.Text>
  Object.assign(
    known,
    { _item: item, _start, _map, _length },
    _hasFormatting && { _hasFormatting, _searchMarker: null },
  )
  item.content = new Y.ContentType(known)
  for (const child of childrenOf(known)) child.parent = known
  announce(known, transaction)
}
