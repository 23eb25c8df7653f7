/** Channels beside Hyperbee, both on disk. Each gets the same JSON entries of 100 bytes, in order of time. */
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { inTurns, report, seconds, withFolder } from '@skep/bench'
import { ChannelManager } from '@skep/channels'
import { randomBytes } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import Hyperbee from 'hyperbee'
import Hypercore from 'hypercore'

interface Log {
  add(entry: object): Promise<unknown>
  addMany(entries: object[]): Promise<unknown>
  scan(): AsyncIterable<unknown>
  close(): Promise<void>
}
type Open = (folder: string) => Promise<Log>

const ROUNDS = 5
const SINGLES = 2000
const BATCH = 1000
const BATCHED = 20_000
const signer = createSigner()
const chat = { channelId: 'chat', owner: signer.address }

/** Random, so that compression on disk flatters neither. */
function entries(count: number): object[] {
  const text = Buffer.from(randomBytes(count * 57)).toString('base64')
  return Array.from({ length: count }, (_, i) => ({ type: 'note', text: text.slice(i * 75, (i + 1) * 75) }))
}

async function openChannel(folder: string): Promise<Log & { last50(): Promise<unknown> }> {
  const store = await openStore({ name: folder })
  const channels = new ChannelManager({ store, signer })
  await channels.createChannel('chat')
  return {
    add: (entry) => channels.postToChannel('chat', entry),
    addMany: (batch) => channels.postManyToChannel('chat', batch),
    scan: () => channels.objectIterator({ ...chat, orderBy: 'ascending' }),
    last50: () => channels.getObjects({ ...chat, count: 50 }),
    close: () => store.close(),
  }
}

async function openHyperbee(folder: string): Promise<Log> {
  const bee = new Hyperbee(new Hypercore(folder), { keyEncoding: 'utf-8', valueEncoding: 'json' })
  await bee.ready()
  let serial = 0
  const nextKey = (): string => Date.now().toString(16) + (serial++).toString(16).padStart(8, '0')
  return {
    add: (entry) => bee.put(nextKey(), entry),
    async addMany(list) {
      const batch = bee.batch()
      for (const entry of list) await batch.put(nextKey(), entry)
      await batch.flush()
    },
    scan: () => bee.createReadStream(),
    close: () => bee.close(),
  }
}

async function using<T>(log: Log, work: (log: Log) => Promise<T>): Promise<T> {
  return work(log).finally(() => log.close())
}

/** Resolves to entries per second. */
async function addSingly(log: Log, count: number): Promise<number> {
  const list = entries(count)
  const addAll = async (): Promise<void> => {
    for (const entry of list) await log.add(entry)
  }
  return count / (await seconds(addAll))
}

async function addInBatches(log: Log, count: number): Promise<number> {
  let spent = 0
  for (let done = 0; done < count; done += BATCH) {
    const batch = entries(BATCH)
    spent += await seconds(() => log.addMany(batch))
  }
  return count / spent
}

async function scanAll(log: Log): Promise<number> {
  let count = 0
  const spent = await seconds(async () => {
    for await (const _ of log.scan()) count++
  })
  if (count !== BATCHED) throw new Error(`A scan gave ${count} of ${BATCHED} entries.`)
  return count / spent
}

async function compare(label: string, atLeast: number, measure: (open: Open) => Promise<number>): Promise<void> {
  const rates = await inTurns(ROUNDS, { skep: () => measure(openChannel), hyperbee: () => measure(openHyperbee) })
  report(`Channel, ${label}`, rates.skep, '/s')
  report(`Hyperbee, ${label}`, rates.hyperbee, '/s')
  report(`Skep ÷ Hyperbee, ${label}`, rates.skep / rates.hyperbee, '×', { atLeast })
}

await compare('posting one by one', 2, (open) =>
  withFolder(async (folder) => using(await open(folder), (log) => addSingly(log, SINGLES))),
)
await compare(`posting ${BATCH} to a batch`, 4, (open) =>
  withFolder(async (folder) => using(await open(folder), (log) => addInBatches(log, BATCHED))),
)
await compare('scanning after reopening', 1, (open) =>
  withFolder(async (folder) => {
    await using(await open(folder), (log) => addInBatches(log, BATCHED))
    return using(await open(folder), scanAll)
  }),
)

await withFolder(async (folder) => {
  await using(await openChannel(folder), (log) => addSingly(log, BATCHED))
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => statSync(join(folder, path)))
  const bytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)
  report(`Disk for each of ${BATCHED} single posts, every version kept`, bytes / BATCHED, 'bytes', { atMost: 1500 })
})

await withFolder(async (folder) => {
  const [small, large] = [await openChannel(join(folder, 'small')), await openChannel(join(folder, 'large'))]
  await addInBatches(small, 100_000)
  await addInBatches(large, 1_000_000)
  const post = async (log: Log): Promise<number> => 1 / (await addSingly(log, 320))
  // After each post, so that every length of the log's tail is met, and no query repeats the one before.
  const query = async (log: typeof small): Promise<number> => {
    let spent = 0
    for (const entry of entries(96)) {
      await log.add(entry)
      spent += await seconds(log.last50)
    }
    return spent / 96
  }
  for (const [label, measure] of [
    ['A post', post],
    ['A last-50 query', query],
  ] as const) {
    const times = await inTurns(9, { small: () => measure(small), large: () => measure(large) })
    report(`${label} among 100,000 entries`, times.small * 1000, 'ms')
    report(`${label} among 1,000,000 entries`, times.large * 1000, 'ms')
    report(`${label}, 1,000,000 ÷ 100,000`, times.large / times.small, '×', { atMost: 1.5 })
  }
  await Promise.all([small.close(), large.close()])
})
