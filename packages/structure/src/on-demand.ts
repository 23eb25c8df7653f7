/** Code that a page loads only if it comes to need it. */
export class OnDemand<M> {
  /** Those of all the packages that have been imported. */
  static readonly all: OnDemand<unknown>[] = []
  loaded: M | undefined
  readonly #import: () => Promise<M>

  constructor(load: () => Promise<M>) {
    this.#import = load
    OnDemand.all.push(this)
  }

  async load(): Promise<M> {
    this.loaded ??= await this.#import()
    return this.loaded
  }
}
