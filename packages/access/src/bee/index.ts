/**
 * Bee's access control. A publisher keeps a list of grantees, and protects any number of references with it.
 *
 * @example
 * ```ts
 * const list = await AccessList.create({ store, publisher, grantees: [friend.publicKey] })
 * const shared = list.protect(reference)
 * await unlock(store, shared, { key: friend, publisher: publisher.publicKey, history: list.history })
 * ```
 * @module
 */
export { AccessList, type AccessListChanges, type AccessListConfig, type AccessListOptions } from './list.js'
export { type BeeCredentials, unlock } from './unlock.js'
