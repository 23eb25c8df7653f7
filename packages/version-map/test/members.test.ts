import { putBlob } from '@skep/blobs'
import { fromHex, toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { record, seededRandom, spyRemote } from '@skep/testing'
import { VersionMapReader } from '@skep/version-map'
import { expect, test } from 'vitest'
import { ID, member, note, open, texts } from './setup.js'

test('several writers read as one history, in the same order for everyone', async () => {
  const [store, random] = [await open(), seededRandom(3)]
  const members = [90, 3, 0, 45].map((size) => ({ size, ...member(store) }))
  for (const { writer, size } of members) {
    const times = Array.from({ length: size }, () => random.int(60)).sort((a, b) => a - b)
    await writer.importCsv(ID, times.map((time) => `${time},${toHex(random.bytes(32))}`).join('\n'))
  }
  const users = members.map(({ user }) => user)
  const [first, last] = [members[0], members[3]].map(
    ({ config }) => new VersionMapReader({ ...config, sources: users }),
  )

  const all = await first.getAllVersionMapEntries(ID)
  expect(await last.countVersions(ID)).toBe(138)
  expect(all.map(({ timestamp }) => timestamp)).toEqual(all.map(({ timestamp }) => timestamp).sort((a, b) => a - b))
  expect(await last.getAllVersionMapEntries(ID, { reverse: true })).toEqual(all.toReversed())
  for (let i = -138; i < 138; i += 1 + random.int(4)) expect(await last.getNthVersionMapEntry(ID, i)).toEqual(all.at(i))
  expect(await last.getVersion(ID, 138)).toBeUndefined()
})

test("a save follows what was read, even if another member's clock is ahead", async () => {
  const store = await open()
  const bob = member(store)
  const alice = member(store, { sources: [bob.user] })
  await alice.writer.put(note('mine'))
  await bob.writer.put(note('ahead'), { timestamp: Date.now() + 3_600_000 })
  expect((await alice.writer.put(note('mine'))).status).toBe('new')
  expect(await texts(alice.writer)).toEqual(['mine', 'ahead', 'mine'])
  expect(await alice.writer.getVersion(ID, -2)).toMatchObject({ author: bob.user })
})

test("watches every member's saves through a relay, and its own during an outage", async () => {
  const [relay, here, there] = [await open(), await open(), await open()]
  const [remote, signers] = [spyRemote(relay), [createSigner(), createSigner()]]
  const shared = { secret: '01'.repeat(32), sources: signers.map(({ address }) => address) }
  const [alice, bob] = [here, there].map((store, i) => member(store, { ...shared, signer: signers[i] }))
  here.connect(remote)
  there.connect(relay)
  const lists = record(alice.writer.observeVersions(ID))
  const authors = () => lists.at(-1)?.map(({ author }) => author)

  await expect.poll(authors).toEqual([])
  await bob.writer.put(note('one'))
  await expect.poll(authors).toEqual([bob.user])
  await alice.writer.put(note('two'))
  await expect.poll(authors).toEqual([bob.user, alice.user])

  remote.mode = 'failing'
  await expect(alice.writer.getVersion(ID)).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  await alice.writer.put(note('three'))
  await expect.poll(authors).toEqual([bob.user, alice.user, alice.user])
  remote.mode = 'working'
  await bob.writer.put(note('four'))
  await expect.poll(authors).toHaveLength(4)
  expect(lists).toHaveLength(5)
})

test('a watch ends with its signal, and with its store', async () => {
  const { writer, config } = member(await open())
  const [controller, ends] = [new AbortController(), []]
  writer.observeVersions(ID, { signal: controller.signal }).subscribe({ error: (reason) => ends.push(reason) })
  writer.observeVersions(ID).subscribe({ complete: () => ends.push('closed') })
  controller.abort('aborted')
  await config.store.close()
  expect(ends).toEqual(['aborted', 'closed'])
})

test("one member's faults are reported, and hide nothing of the others", async () => {
  const store = await open()
  const [honest, faulty, future] = [member(store), member(store), member(store)]
  const [{ hash, idHash }] = await honest.writer.putMany(Array.from({ length: 20 }, (_, i) => note(i)))
  await faulty.writer.put(note('last'), { timestamp: Date.now() + 1000 })
  await faulty.raw.batch([
    { key: fromHex(`02${idHash}00`), value: new Uint8Array(1) },
    { key: fromHex(`04${hash}`), value: fromHex(`2000${await putBlob(store, 'forged')}6e`) },
  ])
  await future.raw.batch([{ key: Uint8Array.of(0), value: Uint8Array.of(9) }])

  const reader = new VersionMapReader({ ...faulty.config, sources: [honest.user, future.config.feed] })
  const problems = record(reader.problems)
  expect(await texts(reader)).toEqual([...Array(20).keys(), 'last'])
  expect(new Set(problems.map(({ code, details }) => `${code} ${details.user}`))).toEqual(
    new Set([`MALFORMED ${faulty.user}`, `UNSUPPORTED_VERSION ${future.user}`]),
  )
  await expect(faulty.writer.getObject(hash)).rejects.toThrow('have another hash')
})
