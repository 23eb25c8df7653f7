/** Code that a page loads only if it comes to need it. */
export class OnDemand<M> {
  loaded: M | undefined
  readonly #import: () => Promise<M>

  constructor(load: () => Promise<M>) {
    this.#import = load
  }

  async load(): Promise<M> {
    this.loaded ??= await this.#import()
    return this.loaded
  }
}
