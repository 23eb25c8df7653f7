import type { State } from '@skep/app'

/** A record as one render saw it. */
export interface Rendering<T, View> {
  /** What the component is given. It notes which fields are read. */
  tracked: View
  /** Whether other data differs in any field that the component has ever read. */
  differsFrom(data: T): boolean
}

/** Which fields of a record one component has read, so that a change to the others need not render it. */
export class Usage<T, View> {
  /** The rendering that is on the screen. */
  shown: Rendering<T, View> | undefined
  readonly #fields = new Set<keyof View>()

  track(data: T, latest: () => T | undefined, view: (data: T) => View): Rendering<T, View> {
    const seen = { ...view(data) } as View
    const tracked = {} as View
    for (const field of Object.keys(seen as object) as (keyof View)[]) {
      const get = (): unknown => {
        // One that is first read by an event handler may have changed without a render.
        const now = latest() ?? data
        if (!this.#fields.has(field) && now !== data) seen[field] = view(now)[field]
        this.#fields.add(field)
        return seen[field]
      }
      Object.defineProperty(tracked, field, { get, enumerable: true })
    }
    const differsFrom = (other: T): boolean => {
      const next = view(other)
      return [...this.#fields].some((field) => !Object.is(next[field], seen[field]))
    }
    return { tracked, differsFrom }
  }

  isAffectedBy(state: State<T>): boolean {
    try {
      return state.status !== 'ready' || (this.shown?.differsFrom(state.data) ?? true)
    } catch {
      // A selector can fail for an item that has just been deleted. Its parent removes it, or rendering throws again.
      return true
    }
  }
}
