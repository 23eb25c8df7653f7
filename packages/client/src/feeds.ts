import { SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type DigestSigner, type Epoch, type EpochFeedParams, epochDigest, epochTopic } from '@skep/feeds/epoch'
import { encodeUtf8, isHex, normalizeHex, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { checkReference, jsonOf, type Transport, unexpected, unlessAbsent } from './transport.js'
import { checkAddress, toPath } from './urls.js'

/** A feed by its user and topic, or the reference or ENS name of its manifest. */
export type FeedLocator = EpochFeedParams | string

/** A feed, with one of its epochs. */
export interface FeedInfo {
  feed: { user: string; topic: string }
  /** Where the next update goes. */
  epoch: Epoch
}

/** Which update of a feed to read. */
export interface FeedLookupOptions extends WaitOptions {
  /** In Unix seconds. Now by default. */
  time?: number | undefined
  /** The epoch of an earlier update, from which the search is shorter. */
  hint?: Epoch
}

/** Who signs an update, and where it goes. */
export interface FeedUpdateOptions extends WaitOptions {
  /** Signs here: no key is sent anywhere. */
  signer: DigestSigner
  /** Writes to exactly this epoch, in place of the next one. */
  epoch?: Epoch
}

/** Swarm 0.5's epoch feeds, through a gateway. */
export class FeedClient {
  readonly #transport: Transport
  /** Updates made at once would all be offered the same epoch. */
  readonly #updates = new TaskQueue()

  /** @internal */
  constructor(transport: Transport) {
    this.#transport = transport
  }

  /** Resolves to a reference that always leads to the latest update. */
  async createManifest(feed: EpochFeedParams, options: WaitOptions = {}): Promise<string> {
    const response = await this.#transport.send(pathOf(feed, { manifest: 1 }), { ...options, method: 'POST' })
    return checkReference(await jsonOf(response))
  }

  /** Which feed a locator stands for, and the epoch that its next update should take. */
  async info(locator: FeedLocator, options: WaitOptions = {}): Promise<FeedInfo> {
    const { feed, epoch } = await jsonOf<Partial<FeedInfo>>(
      await this.#transport.send(pathOf(locator, { meta: 1 }), options),
    )
    if (!isHex(feed?.user, 20) || !isHex(feed.topic, 32) || !epoch) throw unexpected('the state of a feed')
    return { feed: { user: feed.user.toLowerCase(), topic: normalizeHex(feed.topic) }, epoch }
  }

  /** The data of the last update by `time`, or `undefined` if there is none. */
  async get(feed: FeedLocator, options: FeedLookupOptions = {}): Promise<Uint8Array | undefined> {
    const { time, hint } = options
    const path = pathOf(feed, { time, 'hint.time': hint?.time, 'hint.level': hint?.level })
    const response = await this.#transport.send(path, options).catch(unlessAbsent)
    return response && new Uint8Array(await response.arrayBuffer())
  }

  /** Makes `data`, of 1 to 3,963 bytes, the feed's value. For `bzz:/` to follow it, it is the bytes of a reference. */
  update(locator: FeedLocator, data: Uint8Array | string, options: FeedUpdateOptions): Promise<FeedInfo> {
    return this.#updates.run(async () => {
      const { signer } = options ?? {}
      if (typeof signer?.signDigest !== 'function')
        throw invalidArgument('signer', 'one with signDigest', typeof signer)
      // What is signed is the caller's own feed, whatever a gateway says.
      const own = typeof locator === 'string' ? undefined : parseFeed(locator)
      const offered = own && options.epoch ? { feed: own, epoch: options.epoch } : await this.info(locator, options)
      const [feed, epoch] = [own ?? offered.feed, options.epoch ?? offered.epoch]
      if (feed.user !== signer.address.toLowerCase()) {
        throw new SkepError('NOT_AUTHORIZED', `The key of ${signer.address} cannot update a feed of ${feed.user}.`)
      }
      const body = typeof data === 'string' ? encodeUtf8(data) : data
      const signature = `0x${toHex(await signer.signDigest(epochDigest({ feed, epoch, data: body })))}`
      const path = pathOf(feed, { time: epoch.time, level: epoch.level, protocolVersion: 0, signature })
      await (await this.#transport.send(path, { ...options, method: 'POST', body })).text()
      return { feed, epoch }
    })
  }
}

/** The name is put into the topic here, since a gateway ignores one that comes beside a topic. */
function parseFeed(feed: EpochFeedParams): FeedInfo['feed'] {
  return { user: `0x${normalizeHex(feed?.user, { name: 'user', length: 20 })}`, topic: epochTopic(feed) }
}

function pathOf(feed: FeedLocator, query: Record<string, string | number | undefined>): string {
  if (typeof feed === 'string') return toPath('bzz-feed', checkAddress(feed), '', query)
  const { user, topic } = parseFeed(feed)
  return toPath('bzz-feed', '', '', { user, topic: `0x${topic}`, ...query })
}
