import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { createMemoryBackend } from '@skep/shed'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

const content = (i) => createContentChunk(Uint8Array.of(1, i))
const signed = await createSingleOwnerChunk({
  id: new Uint8Array(32),
  wrapped: content(0).data,
  signer: createSigner(),
})

test.each([
  ['alone', 0],
  ['among many others', 50],
])(
  'a signed chunk that is read %s while its write is under way is flushed before it is handed out',
  async (_, more) => {
    const [memory, events] = [createMemoryBackend(), []]
    let duringWrite = async () => {}
    const backend = {
      ...memory,
      write: (changes) => memory.write(changes).then(duringWrite),
      flush: async () => void events.push('flushed'),
    }
    const store = closing(await openStore({ backend }))
    await store.flush()
    events.length = 0

    const chunks = Array.from({ length: more }, (_, i) => content(i)).toSpliced(more / 2, 0, signed)
    let handedOut
    duringWrite = async () => {
      const read = store.asRemote().getMany(chunks.map(({ address }) => address))
      handedOut = read.then((found) => events.push(`handed out ${found.filter(Boolean).length}`))
      // The back end is in memory, so the read goes as far as it can within this turn.
      await new Promise(setImmediate)
      events.push('written')
    }
    await store.putMany(chunks)
    await handedOut
    expect(events).toEqual(['written', 'flushed', `handed out ${more + 1}`])
  },
)
