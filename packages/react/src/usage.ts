import type { State } from '@skep/app'

/** Which fields of a record one component has read, so that a change to the others need not render it. */
export class Usage<T, View> {
  /** What the component makes of the data, as of its latest render. */
  view: ((data: T) => View) | undefined
  readonly #fields = new Set<keyof View>()
  #rendered: View | undefined

  /** A copy of the data that notes what is read of it. */
  track(data: T, latest: () => T | undefined, view: Usage<T, View>['view']): View {
    const see = (data: T): View => (view ? view(data) : (data as unknown as View))
    const rendered = { ...see(data) }
    const tracked = {} as View
    for (const field of Object.keys(rendered as object) as (keyof View)[]) {
      const get = (): unknown => {
        // One that is first read by an event handler may have changed without a render.
        const now = latest() ?? data
        if (!this.#fields.has(field) && now !== data) rendered[field] = see(now)[field]
        this.#fields.add(field)
        return rendered[field]
      }
      Object.defineProperty(tracked, field, { get, enumerable: true })
    }
    this.#rendered = rendered
    return tracked
  }

  isAffectedBy(state: State<T>): boolean {
    const rendered = this.#rendered
    if (state.status !== 'ready' || rendered == null) {
      this.#rendered = undefined
      return true
    }
    try {
      const next = this.view ? this.view(state.data) : (state.data as unknown as View)
      return [...this.#fields].some((field) => !Object.is(next[field], rendered[field]))
    } catch {
      // A selector can fail for an item that has just been deleted. Its parent removes it, or rendering throws again.
      return true
    }
  }
}
