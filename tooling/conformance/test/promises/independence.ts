import { createContentChunk, createSingleOwnerChunk, readSingleOwnerChunk, singleOwnerAddress } from '@skep/chunk'
import { expect } from 'vitest'
import { createGroup, promise, quiet } from '../group.js'

export function promiseIndependence(subject) {
  /** The chunks that one write of Bob's adds to his store, which nobody else gets unless the test passes them on. */
  async function chunksOf({ store, signer, write }, text) {
    const addresses: string[] = []
    const subscription = store.additions.subscribe((address) => addresses.push(address))
    await write(text)
    subscription.unsubscribe()
    const chunks = (await store.getMany(addresses)).filter(Boolean)
    const isSigned = ({ address, data }) =>
      data.length > 32 && singleOwnerAddress(data.subarray(0, 32), signer.address) === address
    return { signed: chunks.filter(isSigned), content: chunks.filter((chunk) => !isSigned(chunk)) }
  }

  async function expectToGoOn({ alice, bob, device }, heard, lacksBlob = false) {
    await alice.write('after')
    await alice.connect().flushed()
    await quiet()
    expect(heard.toSorted()).toEqual(['after', 'before'])
    const reader = await device()
    if (lacksBlob) return expect(reader.read()).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
    expect(await reader.read()).toEqual(['after', 'before'])
    for (const { problems } of [alice, reader])
      expect(problems.map(({ details }) => details.user)).toContain(bob.signer.address.toLowerCase())
  }

  async function listening() {
    const group = await createGroup(subject)
    group.alice.connect()
    const heard = group.alice.listen()
    await group.alice.write('before')
    await quiet()
    return { ...group, heard }
  }

  const canBeMalformed = subject.secret !== undefined || !subject.structure.takesAnyBytes
  if (canBeMalformed)
    promise('a malformed record is reported, and readers go on with the rest', async () => {
      const { heard, relay, ...group } = await listening()
      const { signed } = await chunksOf(group.bob, 'never-seen')
      const { id } = readSingleOwnerChunk(signed.at(-1))
      const wrapped = createContentChunk(Uint8Array.of(0xff, 0xfe, 0xfd)).data
      await relay.put(await createSingleOwnerChunk({ id, wrapped, signer: group.bob.signer }))

      await expectToGoOn(group, heard)
    })

  promise('a record whose data nobody has is reported, and taken in if the data comes later', async () => {
    const { heard, relay, ...group } = await listening()
    const text = `late ${Array.from({ length: 1500 }, () => crypto.randomUUID().slice(0, 8)).join(' ')}`
    const { signed, content } = await chunksOf(group.bob, text)
    await relay.putMany(signed)
    await expectToGoOn(group, heard, subject.structure.namesBlobs)

    await relay.putMany(content)
    await quiet()

    expect(heard.toSorted()).toEqual(['after', 'before', text])
    expect(await group.alice.read()).toEqual(['after', 'before', text])
  })
}
