/** The files of a store on disk. */
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { createContentChunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { equalBytes } from '@skep/hex'
import { openStore, repairStore, type Store, verifyStore } from '@skep/store'
import { pattern, type Random } from '@skep/testing/data'
import { mutate } from '../mutate.js'
import { type Target, tryAll } from '../target.js'

type Files = Map<string, Buffer>

const chunks = Array.from({ length: 30 }, (_, i) => createContentChunk(pattern(20 + i)))
/** A record's length and checksum come before its body. */
const BODY = 8

export const folders: Record<string, Target> = {
  // What a failing disk does. Beyond refusing it properly, the store must give no wrong answer, and be repairable.
  'store-files': onFolder(async (files, name, random) => {
    const file = random.pick([...files.keys()])
    writeFileSync(join(name, 'db', file), mutate(files.get(file) as Buffer, random))
    const use = (): Promise<void> =>
      withStore(name, expectAllOrComplaint).catch((error) => {
        throw isSkepError(error, 'STORAGE_DAMAGED') ? error : new Error(`${file}: ${error}`, { cause: error })
      })
    await tryAll(use, async () => {
      const { lost, complete } = await repairStore({ name }).catch((cause) => {
        throw new Error(`${file} was not repaired: ${cause}`, { cause })
      })
      if (complete && lost.length === 0) await withStore(name, expectAll)
    })
  }),

  // Checksums hide the fields of a record from the target above.
  'store-records': onFolder(async (files, name, random) => {
    const file = random.pick([...files.keys()].filter((each) => /\.(journal|pack)$/.test(each)))
    const records = splitRecords(files.get(file) as Buffer)
    const at = random.int(records.length)
    const changed = seal(mutate((records[at] as Buffer).subarray(BODY), random))
    writeFileSync(join(name, 'db', file), Buffer.concat(records.with(at, changed)))
    await tryAll(
      () => withStore(name, verifyStore),
      // Without its index, a repair reads every record.
      () => rmSync(join(name, 'db/CURRENT')),
      () => repairStore({ name }),
      () => withStore(name, (store) => store.collect()),
    )
  }),
}

/** Each attempt gets a new copy of a store, as a clean close leaves it or as a killed process does. */
function onFolder(attempt: (files: Files, name: string, random: Random) => Promise<void>): Target {
  return async (onEnd) => {
    const root = mkdtempSync(join(tmpdir(), 'skep-fuzz-'))
    onEnd(() => rmSync(root, { recursive: true }))
    const [closed, killed, name] = [join(root, 'closed'), join(root, 'killed'), join(root, 'copy')]
    await withStore(closed, async (store) => {
      await store.putMany(chunks.slice(0, 20), { hold: 'first', private: { key: pattern(5) } })
      await store.collect()
      for (const chunk of chunks.slice(20)) await store.put(chunk, { hold: 'second' })
      await store.flush()
      await store.put(createContentChunk(pattern(1)), { hold: 'unflushed' })
      cpSync(closed, killed, { recursive: true })
    })
    const states = [closed, killed].map(readFiles)
    return (random) => {
      const files = random.pick(states)
      rmSync(name, { recursive: true, force: true })
      mkdirSync(join(name, 'db'), { recursive: true })
      for (const [file, bytes] of files) writeFileSync(join(name, 'db', file), bytes)
      return attempt(files, name, random)
    }
  }
}

/** All but LevelDB's lock and its notes for people, which nothing reads. */
function readFiles(name: string): Files {
  const files = readdirSync(join(name, 'db')).filter((file) => !file.startsWith('LO'))
  return new Map(files.sort().map((file) => [file, readFileSync(join(name, 'db', file))]))
}

async function withStore(name: string, work: (store: Store) => Promise<unknown>): Promise<void> {
  const store = await openStore({ name })
  await work(store).finally(() => store.close())
}

async function expectAllOrComplaint(store: Store): Promise<void> {
  const { problems, files } = await verifyStore(store)
  if (problems.length === 0 && files === undefined) await expectAll(store)
}

async function expectAll(store: Store): Promise<void> {
  const found = await store.getMany(chunks.map(({ address }) => address)).catch(() => [])
  const isWhole = chunks.every(({ data }, i) => equalBytes(data, found[i]?.data ?? new Uint8Array(0)))
  if (!isWhole || (await store.private.get('key')) === undefined)
    throw new Error('A flushed write was lost in silence.')
}

function splitRecords(file: Buffer): Buffer[] {
  const records: Buffer[] = []
  for (let at = 0; at < file.length; at += file.readUInt32LE(at))
    records.push(file.subarray(at, at + file.readUInt32LE(at)))
  return records
}

function seal(body: Uint8Array): Buffer {
  const record = Buffer.concat([Buffer.alloc(BODY), body])
  record.writeUInt32LE(record.length, 0)
  record.writeUInt32LE(crc32(body), 4)
  return record
}
