/** One session of the sync protocol, with every kind of request that has an end. */
import { type Chunk, createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { feedTopic } from '@skep/feeds'
import { toHex } from '@skep/hex'
import { createSigner, type KeySigner } from '@skep/secp256k1'
import type { Peer } from '@skep/sync'
import { signer } from './sample.js'

export type Role = 'app' | 'node'

export const SIGNERS: Record<Role, KeySigner> = {
  app: createSigner('02'.repeat(32)),
  node: createSigner('03'.repeat(32)),
}

/** A frame in hex, without its length. But for a greeting, it is also without its exchange's number. */
export interface Frame {
  from: Role
  hex: string
}

/** What an app and a node of one release said to each other. The node had that release's `plain` store. */
export interface Recording {
  greetings: Record<Role, string>
  /** That of the protocol. 1 if it is left out. */
  version?: number
  exchanges: Frame[][]
  /** What `converse` resolved to. */
  results: unknown
}

/** Asks the node one thing after the other, and resolves to what it has learnt, as JSON. */
export async function converse(node: Peer): Promise<unknown> {
  const content = (text: string): Chunk => createContentChunk(new TextEncoder().encode(text))
  const sign = (text: string) => createSingleOwnerChunk({ id: new Uint8Array(32), signer, wrapped: content(text).data })
  const show = (chunks: (Chunk | undefined)[]) => chunks.map((chunk) => (chunk ? toHex(chunk.data) : null))
  const [sent, absent, signed, rival] = [content('sent'), content('absent'), await sign('first'), await sign('second')]
  const receipts: string[] = []
  node.receipts.subscribe(({ kind }) => receipts.push(kind))
  return {
    pushed: show(await node.putMany([sent, signed])),
    lacking: await node.offer([sent.address, absent.address]),
    watched: show([await node.watch(sent.address)]),
    streams: await node.streamInfo(['bin|all', 'hold|received']),
    pulled: await node.pull('hold|received').then(() => true),
    rivals: show(await node.putMany([rival])),
    retrieved: show(await node.getMany([sent.address, absent.address, signed.address])),
    unknown: await node.streamInfo(['no|such']).catch(({ code }) => code),
    ...(node.version > 1 && (await askMore(node))),
    receipts,
  }
}

/** The requests that came with version 2. */
async function askMore(node: Peer): Promise<object> {
  const topic = feedTopic({ name: 'feed' })
  const forked = (await node.forks('')).addresses
  const end = await node.findEnd({ user: signer.address.slice(2), topic, from: 0, tail: 1 })
  node.publish({ id: '01'.repeat(8), hops: 1, topic: 'room', payload: new TextEncoder().encode('hello') })
  return { kept: await node.keeps(['1-0-0:1']), forked, end: [end?.length, end?.chunks.map(({ address }) => address)] }
}

/** A frame that asks for the stream `version|2`, without its exchange's number. */
export const ANNOUNCEMENT: string = `0500010009${Buffer.from('version|2').toString('hex')}`

/** Splits what one side has written into its frames, without their lengths. */
export function framesOf(bytes: Uint8Array): Buffer[] {
  const frames: Buffer[] = []
  for (let rest = Buffer.from(bytes); rest.length > 0; rest = rest.subarray(4 + rest.readUInt32BE())) {
    frames.push(rest.subarray(4, 4 + rest.readUInt32BE()))
  }
  return frames
}

/** Takes the exchange's number out of a frame, since each session numbers them in its own way. */
export function parseFrame(frame: Buffer): { id: number; hex: string } {
  return { id: frame.readUInt32BE(1), hex: frame.toString('hex', 0, 1) + frame.toString('hex', 5) }
}
