import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import { type FeedParams, type Keyring, Log, type SpaceAccess, spaceOf } from '@skep/structure'
import { FORMAT_NAME } from './feed/source.js'
import { checkParams, type DocReaderParams, type InSpace, type OrInSpace, plainFeed } from './params.js'

/** Where a document is: under a feed and a secret that the app names, or in a space. */
export interface Place {
  readonly store: Store
  readonly secret: HexInput | Keyring | undefined
  readonly space: SpaceAccess | undefined
  /** The feed of this device's key, or the one that a reader was given. In a space it changes with the key. */
  readonly feed: FeedParams
  /** Set for a writer. */
  readonly signer: Signer | undefined
  /** Names the document in this store, without giving away a private one's name. */
  readonly id: string
  readonly hold: string
  /** The key of its checkpoint in the store's private space. */
  readonly checkpoint: string
  /** The hold of one of its feeds. */
  holdOf(feed: { user: string; id: string }, isOwn: boolean): string
}

const NOBODY = '0x0000000000000000000000000000000000000000'

export function placeOf(params: OrInSpace<DocReaderParams>, isWriter: boolean): Place {
  checkParams(params)
  const space = spaceOf(params)
  return space
    ? inSpace(space, params as InSpace<DocReaderParams>, isWriter)
    : byFeed(params as DocReaderParams, isWriter)
}

function byFeed(params: DocReaderParams & { signer?: Signer }, isWriter: boolean): Place {
  const { store, secret } = params
  const feed = plainFeed(params.feed)
  const id = `${feed.user.slice(2)}/${topicOf({ store, secret, feed })}`
  const { hold = `${isWriter ? 'doc' : 'doc-copy'}/${id}` } = params
  // A writer that lacks a signer must be refused, not opened for reading.
  const signer = isWriter ? (params.signer ?? ({} as Signer)) : undefined
  const checkpoint = `skep/doc/${id}/${isWriter ? 'writer' : 'reader'}`
  const holdOf: Place['holdOf'] = (feed, isOwn) => (isOwn ? hold : `${hold}/sources/${feed.id}`)
  return { store, secret, space: undefined, feed, signer, id, hold, checkpoint, holdOf }
}

function inSpace(space: SpaceAccess, params: InSpace<DocReaderParams>, isWriter: boolean): Place {
  refuseOptions(params, ['feed', 'sources', 'hold'], 'In a space a document needs only a name, so leave it out.')
  const { store, keyring: secret } = space
  const name = checkName(params.name)
  const id = topicOf({ store, secret, feed: { user: NOBODY, name } })
  const hold = `${space.hold}/${isWriter ? 'doc' : 'doc-copy'}/${id}`
  return {
    store,
    secret,
    space,
    id,
    hold,
    checkpoint: `skep/secret/${hold}`,
    holdOf: ({ user }) => `${hold}/${user.slice(2)}`,
    get feed() {
      return plainFeed({ user: space.signer.address, name })
    },
    get signer() {
      return isWriter ? space.signer : undefined
    },
  }
}

function checkName(name: string): string {
  if (typeof name !== 'string') throw invalidArgument('name', "the document's name", name)
  return name
}

function topicOf(config: Pick<Place, 'store' | 'secret' | 'feed'>): string {
  return new Log(config, { name: FORMAT_NAME, decode: (update) => update }).topic
}
