import { deriveKey } from '@skep/blobs'
import { singleOwnerAddress } from '@skep/chunk'
import { checkInteger, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { concatBytes, encodeUtf8, fromHex, type HexInput, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import { parseUser } from '@skep/secp256k1'
import { fixedKey } from './fixed-key.js'
import { isKeyring, type Keyring, type LogKey, locatorOf } from './keyring.js'

/** Names a feed: whose it is, and which of theirs. */
export interface FeedParams {
  /** The Ethereum address of its only writer. */
  user: string
  /** Any text. Its hash is the topic, as in bee-js. */
  name?: string
  /** 32 bytes. With a `name` too, the topic is the hash of both, which gives a feed below another. */
  topic?: HexInput
}

/** The topic that `name` and `topic` stand for, in hex. Zeros if there is neither. */
export function feedTopic(feed: Omit<FeedParams, 'user'>): string {
  const { name, topic } = feed
  const base = topic === undefined ? undefined : fromHex(topic, { name: "The feed's topic", length: 32 })
  if (name === undefined) return toHex(base ?? new Uint8Array(32))
  if (typeof name !== 'string') throw invalidArgument("The feed's name", 'text', name)
  return toHex(keccak256(base ? concatBytes([base, encodeUtf8(name)]) : encodeUtf8(name)))
}

/** The feed called `name` below another, which is thus free for other structures too. */
export function feedBelow(feed: FeedParams, name: string): FeedParams {
  return { user: parseUser(checkFeed(feed).user), topic: feedTopic(feed), name }
}

function checkFeed(feed: FeedParams): FeedParams {
  if (typeof feed !== 'object' || feed === null)
    throw invalidArgument('feed', '{ user, name } or { user, topic }', feed)
  refuseOptions(feed, ['secret'], 'Give the secret beside the feed, not inside it.')
  return feed
}

/** Where the updates of one feed are. */
export class FeedIdentity {
  readonly user: string
  /** As others see it: derived from the secret, if there is one. */
  readonly topic: string
  /** Seals the payloads of a private feed. */
  readonly key: LogKey | undefined
  /** Names the feed in holds and in the private space. */
  readonly path: string
  readonly #owner: Uint8Array
  /** `topic ‖ index`, reused. */
  readonly #slot = new Uint8Array(40)
  readonly #view = viewOf(this.#slot)

  constructor(feed: FeedParams, secret: HexInput | Keyring | undefined) {
    this.user = parseUser(checkFeed(feed).user)
    this.#owner = fromHex(this.user)
    const named = fromHex(feedTopic(feed))
    // The user is part of both, so that a relay cannot tell that two writers share a secret.
    const context = concatBytes([this.#owner, named])
    const topic = secret === undefined ? named : deriveKey(locatorOf(secret), 'skep/feed-topic', context)
    if (isKeyring(secret)) this.key = secret.keyOf(this.user, named)
    else if (secret !== undefined) this.key = fixedKey(deriveKey(secret, 'skep/feed-key', context))
    this.topic = toHex(topic)
    this.path = `${this.user.slice(2)}/${this.topic}`
    this.#slot.set(topic)
  }

  id(index: number): Uint8Array {
    this.#view.setUint32(32, checkInteger('index', index) / 2 ** 32)
    this.#view.setUint32(36, index % 2 ** 32)
    return keccak256(this.#slot)
  }

  address(index: number): string {
    return singleOwnerAddress(this.id(index), this.#owner)
  }
}
