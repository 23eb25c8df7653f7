/** Joins the sides of a fork of a keyed structure, such as a map or a folder, by replaying what each write changed. */

/** What one write did: the keys that it is known to have set, and for a whole new state, how that differs from the base. */
export interface Effect<V> {
  changes?: Iterable<[key: string, value: V | undefined]>
  state?: ReadonlyMap<string, V | undefined>
}

/** One write, as far as later states can be traced to it. */
interface Source {
  /** The key and value of each thing that it was the first to put. */
  puts: [key: string, id: string][]
  /** The writes for the same index, itself included. `undefined` if it had no rival, so that all later ones follow it. */
  rivals: Source[] | undefined
}

/**
 * Records say which index they have, but not which record they follow. So where a state lacks something, that may be a
 * delete, or its device may never have had it. It counts as a delete only if the state is known to follow that write.
 */
export class Replay<V> {
  readonly #idOf: (value: V) => string
  readonly #values = new Map<string, { value: V | undefined; source: Source; seen: Set<string>; isUndone?: true }>()

  /** @param idOf - The same text for equal values, and never empty. */
  constructor(idOf: (value: V) => string) {
    this.#idOf = idOf
  }

  /** Takes in the writes for the next index. Of those that change the same key, the last wins. */
  step(effects: readonly Effect<V>[], isForked: boolean): void {
    const rivals: Source[] = []
    for (const { changes = [], state } of effects) {
      const source: Source = { puts: [], rivals: isForked ? rivals : undefined }
      rivals.push(source)
      for (const [key, value] of changes) this.#set(key, value, source)
      if (state !== undefined) this.#takeState(state, source)
    }
  }

  /** What becomes of each key that was changed. With `isUndone`, it has its value in the base again. */
  result(): ReadonlyMap<string, { value: V | undefined; isUndone?: true }> {
    return this.#values
  }

  #takeState(state: NonNullable<Effect<V>['state']>, source: Source): void {
    const hasTrace = ({ puts }: Source): boolean => puts.some(([key, id]) => this.#id(state.get(key)) === id)
    const known = new Map<Source, boolean>()
    const follows = (earlier: Source): boolean => {
      const { rivals } = earlier
      const isOnlyTrace = (rival: Source): boolean => rival.puts.length > 0 && hasTrace(rival) === (rival === earlier)
      if (!known.has(earlier))
        known.set(earlier, !rivals || (rivals !== source.rivals && rivals.length > 1 && rivals.every(isOnlyTrace)))
      return known.get(earlier) as boolean
    }
    for (const [key, old] of this.#values) if (!state.has(key) && follows(old.source)) old.isUndone = true
    for (const [key, after] of state) {
      const old = this.#values.get(key)
      const isNew = !old?.seen.has(this.#id(after))
      const differs = old?.isUndone || this.#id(old?.value) !== this.#id(after)
      if (isNew || (old && differs && follows(old.source))) this.#set(key, after, source)
    }
  }

  #set(key: string, value: V | undefined, source: Source): void {
    const [id, old] = [this.#id(value), this.#values.get(key)]
    if (value !== undefined && !old?.seen.has(id)) source.puts.push([key, id])
    // What two writes both put says nothing about which of them a state follows.
    else if (old) old.source.puts = old.source.puts.filter((put) => put[0] !== key || put[1] !== id)
    this.#values.set(key, { value, source, seen: (old?.seen ?? new Set<string>()).add(id) })
  }

  #id(value: V | undefined): string {
    return value === undefined ? '' : this.#idOf(value)
  }
}
