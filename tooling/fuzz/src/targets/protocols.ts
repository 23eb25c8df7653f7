/** Streams of frames: archives, sync sessions and pss envelopes. */
import assert from 'node:assert/strict'
import { buffer } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import { crc32 } from 'node:zlib'
import { putBlob } from '@skep/blobs'
import { type Chunk, createContentChunk } from '@skep/chunk'
import { FeedWriter } from '@skep/feeds'
import { concatBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { type Contact, type SkepNode, startNode } from '@skep/network/node'
import { type Pss, startPss, stringToTopic } from '@skep/pss'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { ALL_CHUNKS, holdStream, SyncHost } from '@skep/sync'
import { pattern, type Random } from '@skep/testing/data'
import { filter, firstValueFrom } from 'rxjs'
import { splitFrames, toFrame } from '../frames.js'
import { mutate } from '../mutate.js'
import { otherSigner, secret, signer, type Target, tryAll } from '../target.js'

const PSS_PROTOCOL = '/skep/pss/1'
const PSS_EXPIRY_OFFSET = 2
const ARCHIVE_HEADER = 'skep-archive'.length + 1
/** About as many as the session below has, in both directions. */
const FRAMES_IN_SESSION = 54

export const protocols: Record<string, Target> = {
  archive: async () => {
    const source = await openStore()
    await new FeedWriter({ store: source, signer, feed: { user: signer.address } }).append('update')
    await source.holds.pin(`blob/${await putBlob(source, 'text')}`)
    await putBlob(source, 'cached', { hold: null })
    const archive = await buffer(exportArchive(source, { private: true }))
    return async (random) =>
      importArchive(await openStore(), random.int(4) === 0 ? mutate(archive, random) : mutateArchive(archive, random))
  },

  // Two real hosts, with one frame between them changed.
  sync: () => async (random) => {
    const [asker, answerer] = [await openStore(), await openStore()]
    const address = await putBlob(answerer, 'theirs', { hold: 'notes' })
    const writer = new FeedWriter({ store: answerer, signer, feed: { user: signer.address } })
    await writer.appendMany(['one', 'two'])
    const search = { user: signer.address.slice(2), topic: writer.topic, from: 0, tail: 2 }
    // A fork, so that there are rivals to deliver and news to tell.
    const elsewhere = await openStore()
    await new FeedWriter({ store: elsewhere, signer, feed: { user: signer.address } }).append('other')
    const rival = (await elsewhere.get(writer.address(0))) as Chunk
    await elsewhere.close()
    const checkpoints: string[] = []
    const onCheckpoint = (checkpoint: string): void => void checkpoints.push(checkpoint)
    let [count, chosen] = [0, random.int(FRAMES_IN_SESSION)]
    const tamper = (): TransformStream<Uint8Array, Uint8Array> =>
      new TransformStream({
        transform(bytes, controller) {
          // This is the code that a peer sends for any error but a SkepError.
          assert.ok(!/[^_]FAILED/.test(Buffer.from(bytes).toString('latin1')), Buffer.from(bytes).toString('latin1'))
          for (const body of splitFrames(bytes))
            controller.enqueue(toFrame(count++ === chosen ? mutate(body, random) : body))
        },
      })
    const [up, down] = [tamper(), tamper()]
    const opening = [
      new SyncHost({ store: asker, signer }).open({ readable: down.readable, writable: up.writable }),
      new SyncHost({ store: answerer, signer: otherSigner }).open({ readable: up.readable, writable: down.writable }),
    ] as const
    const [peer] = opening
    const talk = tryAll(
      () => Promise.all(opening),
      async () => (await peer).getMany([address, secret]),
      async () => (await peer).putMany([createContentChunk(pattern(10)), rival], { onCheckpoint }),
      async () => (await peer).offer([address, secret]),
      async () => (await peer).watch(address),
      async () => (await peer).streamInfo([ALL_CHUNKS, holdStream('notes')]),
      async () => (await peer).pull(ALL_CHUNKS),
      async () => (await peer).keeps(checkpoints),
      async () => (await peer).forks(''),
      async () => (await peer).findEnd(search),
      async () => {
        const heard = firstValueFrom((await peer).subscribe('room', 1), { defaultValue: undefined })
        await (await peer).ping()
        ;(await peer).publish({ id: '00'.repeat(8), hops: 1, topic: 'room', payload: pattern(10) })
        if (!answerer.signal.aborted) answerer.messages.publish('room', 'hello')
        await heard
      },
    )
    const outcome = Promise.allSettled([talk])
    // All of it runs on promises, so a turn of the event loop without a frame means that it has ended or waits for good.
    for (let before = -1; before !== count; await setImmediate()) before = count
    await Promise.all([asker.close(), answerer.close(), outcome])
    await talk
    for (const side of opening) assert.equal((await (await side).closed).name, 'SkepError')
  },

  // A node drops a bad envelope without a word, so the test is that it hears the next good one.
  pss: async (onEnd) => {
    const start = async (peers: string[] = []): Promise<SkepNode> => {
      const store = await openStore()
      onEnd(() => store.close())
      const node = await startNode({ store, listen: ['/ip4/127.0.0.1/tcp/0'], peers })
      if (peers.length > 0 && node.contacts().length === 0) await firstValueFrom(node.arrivals)
      return node
    }
    const topic = stringToTopic('chat')
    const node = await start()
    const receiver = await startPss({ node })
    receiver.keys.setSymmetricKey(secret, topic)
    receiver.handshakes.accept(topic)
    receiver.subscribe(topic, { raw: true }).subscribe()
    const valid = await recordEnvelopes(start, receiver, topic)
    const hand = await start(node.addresses.slice(0, 1))
    const send = async (envelope: Uint8Array): Promise<void> => {
      const writer = (await hand.openStream(hand.contacts()[0] as Contact, PSS_PROTOCOL)).writable.getWriter()
      await writer.write(toFrame(envelope))
      await writer.close()
    }
    return async (random) => {
      await Promise.allSettled([send(mutate(random.pick(valid), random))])
      const [marker, heard] = [random.bytes(8), receiver.subscribe(topic, { raw: true })]
      const arrival = firstValueFrom(
        heard.pipe(filter(({ payload }) => Buffer.from(payload).includes(Buffer.from(marker)))),
      )
      const good = concatBytes([valid[0] as Uint8Array, marker])
      viewOf(good).setBigUint64(PSS_EXPIRY_OFFSET, BigInt(Date.now() + 60_000))
      await send(good)
      await arrival
    }
  },
}

/** A raw envelope, then one for a public key and one for a shared key, as a node that only listens gets them. */
async function recordEnvelopes(
  start: (peers?: string[]) => Promise<SkepNode>,
  receiver: Pss,
  topic: string,
): Promise<Uint8Array[]> {
  const listener = await start()
  const heard: Uint8Array[] = []
  await listener.handle(PSS_PROTOCOL, async ({ readable }) => {
    for await (const piece of readable) heard.push(piece)
  })
  const sender = await startPss({ node: await start(listener.addresses.slice(0, 1)) })
  const options = { ttl: 300_000 }
  await sender.sendRaw('', topic, 'raw', options)
  await sender.send({ publicKey: receiver.publicKey }, topic, 'sealed', options)
  await sender.send({ secret }, topic, 'shared', options)
  while (splitFrames(concatBytes(heard)).length < 3) await setImmediate()
  return splitFrames(concatBytes(heard))
}

/** Changes the body of one frame, and gives it the checksum that docs/formats/store.md describes. */
function mutateArchive(archive: Uint8Array, random: Random): Uint8Array {
  const frames: Uint8Array[] = []
  for (let at = ARCHIVE_HEADER; at < archive.length; at += (frames.at(-1) as Uint8Array).length)
    frames.push(archive.subarray(at, at + 5 + viewOf(archive).getUint32(at + 1)))
  const at = random.int(frames.length)
  const [frame, checksum] = [frames[at] as Uint8Array, new Uint8Array(4)]
  const type = random.int(4) === 0 ? random.int(6) : (frame[0] as number)
  const body = mutate(frame.subarray(5, -4), random)
  viewOf(checksum).setInt32(0, crc32(body) ^ (at * 8 + type), true)
  const changed = concatBytes([Uint8Array.of(type), toFrame(concatBytes([body, checksum]))])
  return concatBytes([archive.subarray(0, ARCHIVE_HEADER), ...frames.with(at, changed)])
}
