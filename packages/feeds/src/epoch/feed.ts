import { invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, fromHex, type HexInput, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import { parseUser } from '@skep/secp256k1'
import { baseOf, checkEpoch, type Epoch } from './grid.js'

/** Names an epoch feed. Its topic is not that of the sequence feed with the same name. */
export interface EpochFeedParams {
  /** The Ethereum address of its only writer. */
  user: string
  /** At most 32 bytes as UTF-8. They are XORed onto `topic`. */
  name?: string
  /** 32 bytes. Zeros by default. */
  topic?: HexInput
}

export interface EpochFeed {
  user: string
  topic: string
}

/** `topic ‖ user ‖ time ‖ level`. */
export const SLOT_SIZE = 60
const TOPIC_SIZE = 32
const EPOCH_OFFSET = 52

/** The topic that `name` and `topic` stand for, in hex. */
export function epochTopic(feed: Omit<EpochFeedParams, 'user'>): string {
  const { name = '', topic } = feed
  const base = fromHex(topic ?? new Uint8Array(TOPIC_SIZE), { name: "The feed's topic", length: TOPIC_SIZE })
  if (typeof name !== 'string') throw invalidArgument("The feed's name", 'text', name)
  const bytes = encodeUtf8(name)
  if (bytes.length > TOPIC_SIZE) throw invalidArgument("The feed's name", `at most ${TOPIC_SIZE} bytes`, bytes)
  return toHex(base.map((byte, i) => byte ^ (bytes[i] ?? 0)))
}

/** The address of the chunk that has, or would have, the update in an epoch. */
export function epochAddress(feed: EpochFeedParams, epoch: Epoch): string {
  const { level } = checkEpoch(epoch)
  return toHex(keccak256(encodeSlot(parseFeed(feed), { time: baseOf(epoch), level })))
}

export function parseFeed(feed: EpochFeedParams): EpochFeed {
  if (typeof feed !== 'object' || feed === null)
    throw invalidArgument('feed', '{ user, name } or { user, topic }', feed)
  return { user: parseUser(feed.user), topic: epochTopic(feed) }
}

/** The hold that keeps a feed's updates and its manifest unless another is named. */
export function holdOf({ user, topic }: EpochFeed): string {
  return `epoch-feed/${user.slice(2)}/${topic}`
}

export function encodeSlot({ user, topic }: EpochFeed, { time, level }: Epoch): Uint8Array {
  const slot = new Uint8Array(SLOT_SIZE)
  slot.set(fromHex(topic))
  slot.set(fromHex(user), TOPIC_SIZE)
  viewOf(slot).setBigUint64(EPOCH_OFFSET, BigInt(time), true)
  slot[SLOT_SIZE - 1] = level
  return slot
}

export function decodeSlot(slot: Uint8Array): { feed: EpochFeed; epoch: Epoch } {
  const time = Number(BigInt.asUintN(56, viewOf(slot).getBigUint64(EPOCH_OFFSET, true)))
  return {
    feed: { user: `0x${toHex(slot.subarray(TOPIC_SIZE, EPOCH_OFFSET))}`, topic: toHex(slot.subarray(0, TOPIC_SIZE)) },
    epoch: { time, level: slot[SLOT_SIZE - 1] as number },
  }
}
