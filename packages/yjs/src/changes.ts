/** Says which part of a Yjs document is meant, and encodes that part together with all that it stands on. */
import * as Y from 'yjs'

/** For each Yjs client, how many of its operations there are: a state vector. */
export type Clocks = Map<number, number>

type Range = [clock: number, length: number]
type Deletions = ReturnType<typeof Y.createDeleteSet>
type Struct = Y.Item | Y.GC

/** Raises `clocks` to `others`. */
export function advance(clocks: Clocks, others: Iterable<[client: number, clock: number]>): Clocks {
  for (const [client, clock] of others) if (clock > (clocks.get(client) ?? 0)) clocks.set(client, clock)
  return clocks
}

export function clocksOf(doc: Y.Doc): Clocks {
  return new Map([...doc.store.clients.keys()].map((client) => [client, Y.getState(doc.store, client)]))
}

/** Some insertions and deletions. It has only their ids, and takes their content from a document when it is encoded. */
export class Changes {
  readonly #clocks: Clocks = new Map()
  readonly #deleted = new Map<number, Range[]>()

  /** All that a document has. */
  static of(doc: Y.Doc): Changes {
    const changes = new Changes()
    advance(changes.#clocks, clocksOf(doc))
    changes.#addDeletions(Y.createDeleteSetFromStructStore(doc.store))
    return changes
  }

  get isEmpty(): boolean {
    return this.#clocks.size === 0 && this.#deleted.size === 0
  }

  addTransaction({ beforeState, afterState, deleteSet }: Y.Transaction): this {
    for (const [client, clock] of afterState) if (clock !== beforeState.get(client)) this.#clocks.set(client, clock)
    this.#addDeletions(deleteSet)
    return this
  }

  addUpdate(update: Uint8Array): this {
    const { structs, ds } = Y.decodeUpdate(update)
    advance(
      this.#clocks,
      structs.map(({ id, length }) => [id.client, id.clock + length]),
    )
    this.#addDeletions(ds)
    return this
  }

  add(other: Changes): this {
    advance(this.#clocks, other.#clocks)
    for (const [client, ranges] of other.#deleted) for (const range of ranges) this.#addRange(client, range)
    return this
  }

  /**
   * An update that can be applied to any document that has `known`. Beside these changes, it has the insertions of others
   * that they were placed by, and no more of those than it must. `clocks` says how far it goes.
   */
  encode(doc: Y.Doc, known: Clocks): { update: Uint8Array; clocks: Clocks } {
    const runs = gather(doc, this.#clocks, known)
    const whole = new Changes().add(this)
    const clocks: Clocks = new Map()
    const encoder = new Y.UpdateEncoderV1()
    let hasOrphans = false
    encoder.writeLen(runs.size)
    for (const [client, structs] of [...runs].sort(([a], [b]) => b - a)) {
      let clock = known.get(client) ?? 0
      encoder.writeLen(structs.length)
      encoder.writeClient(client)
      encoder.writeLen(clock)
      for (const struct of structs) {
        const offset = clock - struct.id.clock
        struct.write(encoder, offset)
        // A reader that has this insertion already passes over it here, and must hear of its deletion all the same.
        if (struct.deleted) whole.#addRange(client, [clock, struct.length - offset])
        hasOrphans ||= struct instanceof Y.GC
        clock += struct.length - offset
      }
      clocks.set(client, clock)
    }
    // What was inside a deleted type has forgotten which that was, and a reader must not take the type to be alive.
    if (hasOrphans) whole.#addDeletions(Y.createDeleteSetFromStructStore(doc.store))
    whole.#writeDeletions(encoder)
    return { update: encoder.toUint8Array(), clocks }
  }

  #addDeletions({ clients }: Deletions): void {
    for (const [client, items] of clients) for (const { clock, len } of items) this.#addRange(client, [clock, len])
  }

  #addRange(client: number, range: Range): void {
    const ranges = this.#deleted.get(client)
    if (ranges) ranges.push(range)
    else this.#deleted.set(client, [range])
  }

  #writeDeletions(encoder: Y.UpdateEncoderV1): void {
    encoder.writeLen(this.#deleted.size)
    for (const [client, ranges] of this.#deleted) {
      const joined = join(ranges)
      encoder.writeClient(client)
      encoder.writeLen(joined.length)
      for (const [clock, length] of joined) {
        encoder.writeDsClock(clock)
        encoder.writeDsLen(length)
      }
    }
  }
}

/** Each client's structs from `known` up to `wanted`, and likewise up to every struct that those refer to. */
function gather(doc: Y.Doc, wanted: Clocks, known: Clocks): Map<number, Struct[]> {
  const runs = new Map<number, Struct[]>()
  const reached: Clocks = new Map()
  const reachedOf = (client: number): number => reached.get(client) ?? known.get(client) ?? 0
  const open = [...wanted]
  const need = (id: Y.ID | null | undefined): void => {
    if (id && id.clock >= reachedOf(id.client)) open.push([id.client, id.clock + 1])
  }
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    const client = next[0]
    const end = Math.min(next[1], Y.getState(doc.store, client))
    if (end <= reachedOf(client)) continue
    const structs = doc.store.clients.get(client) as Struct[]
    const run = runs.get(client) ?? []
    runs.set(client, run)
    for (let i = Y.findIndexSS(structs, reachedOf(client)); reachedOf(client) < end; i++) {
      const struct = structs[i] as Struct
      run.push(struct)
      reached.set(client, struct.id.clock + struct.length)
      if (struct instanceof Y.GC) continue
      need(struct.origin)
      need(struct.rightOrigin)
      need((struct.parent as Y.AbstractType<unknown>)._item?.id)
    }
  }
  return runs
}

/** In order, and with those that touch or overlap made one. */
function join(ranges: readonly Range[]): Range[] {
  const joined: Range[] = []
  for (const [clock, length] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1)
    if (last && clock <= last[0] + last[1]) last[1] = Math.max(last[1], clock + length - last[0])
    else joined.push([clock, length])
  }
  return joined
}
