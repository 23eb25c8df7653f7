import type { Chunk, Holds, PutOptions, PutResult, Store } from '@skep/store'

export interface Diversion {
  putMany(chunks: readonly Chunk[], options: PutOptions): Promise<PutResult>
  /** Whether it writes to the hold that it is given. If not, staging would only leave empty holds behind. */
  usesHolds: boolean
}

/**
 * A view of `store` whose held writes go through `diversion`. Blobs, manifests and feeds all write by `putMany`, so they
 * are paid for piece by piece as they stream in, and know nothing of it.
 */
export function divertWrites(store: Store, diversion: Diversion): Store {
  const putMany: Store['putMany'] = (chunks, options = {}) =>
    options.hold === null ? store.putMany(chunks, options) : diversion.putMany(chunks, options)
  const stage: Holds['stage'] = (name, work) => work(typeof name === 'string' ? name : name.parent)
  return override(store, {
    putMany,
    put: async (chunk, options) => (await putMany([chunk], options)).added[0] === true,
    holds: diversion.usesHolds ? store.holds : override(store.holds, { stage }),
  })
}

function override<T extends object>(target: T, members: Partial<T>): T {
  return new Proxy(target, {
    get(_, key) {
      const value: unknown = Reflect.get(Object.hasOwn(members, key) ? members : target, key)
      // Private fields are reached only with the object itself as `this`.
      return typeof value === 'function' ? value.bind(target) : value
    },
  })
}
