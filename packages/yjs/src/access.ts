/** What differs between a document in a space and one with a plain list of writers. */
import type { HexInput } from '@skep/hex'
import { observe, type Store } from '@skep/store'
import {
  type LogSetConfig,
  type SpaceAccess,
  type SpaceConfig,
  spaceOf,
  type Writer,
  type Writers,
} from '@skep/structure'
import { map, type Observable } from 'rxjs'

export interface Access {
  readonly store: Store
  readonly space: SpaceAccess | undefined
  /** The key that this device signs with at the moment. */
  readonly user: string | undefined
  /** What encrypts a part that is written at the moment. */
  readonly secret: HexInput | undefined
  /** Whether this device may write: once that is known, and again after a change. */
  readonly writable: Observable<boolean>
}

export function accessOf(config: LogSetConfig | SpaceConfig, writers: Writers): Access {
  const space = spaceOf(config)
  if (space !== undefined) {
    return {
      store: space.store,
      space,
      get user() {
        return space.signer.address
      },
      get secret() {
        return space.keyring.current
      },
      writable: space.writable,
    }
  }
  const { store, signer, secret } = config as LogSetConfig
  const user = signer?.address.toLowerCase()
  const lists = observe((signal) => writers.follow({ signal }))
  return {
    store,
    space,
    user,
    get secret() {
      return typeof secret === 'object' && 'keyOf' in secret ? secret.current : secret
    },
    writable: lists.pipe(map((list) => list.some((writer) => writer.user === user && isLive(writer)))),
  }
}

/** Whether what a writer signs from now on counts. */
export function isLive({ cut, revision }: Writer): boolean {
  return cut === undefined && revision === undefined
}
