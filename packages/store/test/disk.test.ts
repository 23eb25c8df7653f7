import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createContentChunk } from '@skep/chunk'
import { createMemoryBackend } from '@skep/shed'
import { deleteStore, openStore, storeExists, verifyStore, withPassword } from '@skep/store'
import { closing, folderSize, seededRandom, startModule, startProgram, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const randomChunks = (count, seed = 1) => {
  const random = seededRandom(seed)
  return Array.from({ length: count }, () => createContentChunk(random.bytes(4096)))
}
const files = (name) => readdirSync(join(name, 'db')).map((file) => join(name, 'db', file))

test('a store can be found, wiped and deleted', async () => {
  const name = join(tempFolder(), 'data')
  const [chunk] = randomChunks(1)
  expect(await storeExists(name)).toBe(false)
  const first = await openStore({ name })
  await first.put(chunk)
  await first.close()

  const wiped = await openStore({ name, wipe: true })
  expect([await wiped.has(chunk.address), wiped.id === first.id, await storeExists(name)]).toEqual([false, false, true])
  await wiped.close()
  await deleteStore(name)
  expect(await storeExists(name)).toBe(false)
})

test('a second process is told that the folder is in use, and harms nothing', async () => {
  const name = tempFolder()
  const store = closing(await openStore({ name }))
  const [chunk] = randomChunks(1)
  await store.put(chunk)
  const source = `import { openStore } from '@skep/store'; await openStore({ name: process.argv[1] })`

  expect((await startModule(source, import.meta.dirname, [name]).ended).stderr).toMatch(
    /is already open.*STORAGE_LOCKED/s,
  )
  expect(await store.get(chunk.address)).toEqual(chunk)
})

test.skipIf(process.platform === 'win32')('a write that finds no room says so, and later writes are kept', async () => {
  const name = tempFolder()
  const source = `
    import { createContentChunk } from '@skep/chunk'
    import { openStore } from '@skep/store'
    const store = await openStore({ name: process.argv[1] })
    const chunk = (i) => createContentChunk(new Uint8Array(4096).fill(i))
    const put = (from, count) => store.putMany(Array.from({ length: count }, (_, i) => chunk(from + i))).then(() => 'stored', (error) => error.code)
    console.log(await put(1, 1))
    const large = Array.from({ length: 600 }, () => createContentChunk(crypto.getRandomValues(new Uint8Array(4096))))
    console.log(await store.putMany(large).catch((error) => error.code), await store.has(chunk(1).address))
    for (let tries = 0; tries < 3 && (await put(2, 1)) !== 'stored'; tries++);
    console.log((await store.stats()).chunks)`
  // The limit on a file's size stands in for a full disk: the kernel cuts the write short in the same way.
  const script = 'ulimit -S -f 1024; exec "$0" --input-type=module --eval "$1" "$2"'
  const { stdout, stderr } = await startProgram('bash', ['-c', script, process.execPath, source, name], {
    cwd: import.meta.dirname,
  }).ended

  const [first, refused, count] = stdout.split('\n')
  expect([first, refused, stderr]).toEqual(['stored', 'STORAGE_FULL true', ''])
  expect(await verifyStore(closing(await openStore({ name })))).toEqual({ checked: Number(count), problems: [] })
})

test('dropping a hold and collecting gives the space back', async () => {
  const name = tempFolder()
  const store = closing(await openStore({ name }))
  await store.putMany(randomChunks(4000), { hold: 'large' })
  expect(folderSize(name)).toBeGreaterThan(16e6)

  await store.holds.drop('large')
  await store.collect()
  expect(folderSize(name)).toBeLessThan(1e6)
})

test('damage on disk is refused, named and repaired', async () => {
  const name = tempFolder()
  const chunks = randomChunks(20)
  const [victim, bystander] = chunks
  const first = await openStore({ name })
  await first.putMany(chunks, { hold: 'photos' })
  await first.collect()
  await first.close()
  for (const file of files(name)) {
    const bytes = readFileSync(file)
    const at = bytes.indexOf(victim.data.subarray(2000, 2016))
    if (at >= 0) writeFileSync(file, bytes.fill(~bytes[at], at, at + 1))
  }

  const store = closing(await openStore({ name }))
  const problem = { address: victim.address, problem: 'damaged', holds: ['photos'] }
  await expect(store.get(victim.address)).rejects.toMatchObject({ code: 'CHUNK_CORRUPT' })
  expect(await store.get(bystander.address)).toEqual(bystander)
  expect(await verifyStore(store)).toEqual({ checked: 20, problems: [{ ...problem, repaired: false }] })
  const link = store.connect(closing(await openStore()))
  await expect(link.flushed()).rejects.toMatchObject({ code: 'CHUNK_CORRUPT' })

  const backup = closing(await openStore())
  await backup.put(victim)
  store.connect(backup, { push: 'none' })
  await expect.poll(() => store.get(victim.address)).toEqual(victim)
  await link.flushed()
  expect((await verifyStore(store, { local: true })).problems).toEqual([])
})

test.each(['missing', 'damaged'])('a chunk whose record is %s is named and repaired', async (problem) => {
  const backend = createMemoryBackend()
  const [store, backup] = [closing(await openStore({ backend })), closing(await openStore())]
  const [chunk] = randomChunks(1)
  await Promise.all([store.put(chunk), backup.put(chunk)])
  const everything = await backend.range({ gte: Uint8Array.of(0), lt: Uint8Array.of(255), limit: 99, reverse: false })
  const [key] = everything.find(([each]) => Buffer.from(each).toString('hex').endsWith(chunk.address))
  await backend.write([{ key, value: problem === 'missing' ? undefined : Uint8Array.of(1, 2, 3, 4, 5) }])

  store.connect(backup, { push: 'none' })
  expect((await verifyStore(store)).problems).toMatchObject([{ address: chunk.address, problem, repaired: true }])
  await store.collect()
  expect(await store.get(chunk.address, { local: true })).toEqual(chunk)
})

test('an encrypted store shows nothing on disk, and takes a new password', async () => {
  const name = tempFolder()
  const [chunk] = randomChunks(1)
  const store = await openStore({ name, encryption: withPassword('old') })
  await store.put(chunk, { hold: 'diary-of-mine', private: { 'token-name': Buffer.from('token-value') } })
  await expect(store.changePassword('wrong', 'new')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
  const disk = Buffer.concat(files(name).map((file) => readFileSync(file)))
  await store.changePassword('old', 'new')
  await store.close()

  const secrets = [
    chunk.data.subarray(100, 116),
    chunk.address,
    Buffer.from(chunk.address, 'hex'),
    'diary-of-mine',
    'token-',
  ]
  expect(secrets.filter((secret) => disk.includes(secret))).toEqual([])
  for (const encryption of [undefined, withPassword('old')])
    await expect(openStore({ name, encryption })).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
  expect(await closing(await openStore({ name, encryption: withPassword('new') })).get(chunk.address)).toEqual(chunk)
})

test('work that a crash cut short is not held after the restart', async () => {
  const name = tempFolder()
  const source = `
    import { createContentChunk } from '@skep/chunk'
    import { openStore } from '@skep/store'
    const store = await openStore({ name: process.argv[1] })
    await store.holds.stage('upload', async (hold) => {
      await store.put(createContentChunk(Uint8Array.of(1)), { hold })
      process.kill(process.pid, 'SIGKILL')
    })`
  await startModule(source, import.meta.dirname, [name]).ended

  const store = closing(await openStore({ name }))
  expect([await store.holds.list(), (await store.stats()).cachedChunks]).toEqual([[], 1])
})
