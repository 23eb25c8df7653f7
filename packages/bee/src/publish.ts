import type { Chunk } from '@skep/chunk'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import type { ChunkIdentity } from '@skep/postage'
import { identifyChunks } from '@skep/postage/internal'
import type { Remote, Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { pages } from './pages.js'
import { type BeeRemote, noBatch, noRoom, type Plan } from './remote.js'
import { CHUNKS_PER_ROUND, keepRivals, recordSigned } from './rivals.js'
import { prepareUploads } from './upload.js'

/** A number of chunks, and their size. */
export interface Tally {
  chunks: number
  bytes: number
}

/** For {@link checkPublished}. */
export interface CheckOptions {
  store: Store
  remote: Pick<Remote, 'getMany'>
  /** These holds and those below them, whoever wrote what they have. */
  holds: readonly string[]
  signal?: AbortSignal
  onProgress?(done: Tally, total: Tally): void
}

/** For {@link publish} and {@link planPublish}. */
export interface PublishOptions extends CheckOptions {
  remote: BeeRemote
  /** Also sends what was published before, to restore it or to move it all to this batch. */
  again?: boolean
}

/** What publishing some holds takes. */
export interface PublishPlan extends Plan {
  /** All that the holds have, and the part of it that is yet to be sent. */
  total: Tally
  pending: Tally
}

interface Item extends ChunkIdentity {
  size: number
  isPointer: boolean
}

const PAGE = 256
/** The node is idle between two calls, so they are long. */
const CHUNKS_PER_CALL = 2048
/** Below this, by identity, is a version byte and the id of the batch with which each chunk was published. */
const RECEIPTS = 'skep/bee/published'
const VERSION = 1

/** The dry run of {@link publish}: what it would send, and what depth that needs. */
export async function planPublish(options: PublishOptions): Promise<PublishPlan> {
  return (await prepare(options)).plan
}

/**
 * Sends holds to Swarm: all content first, then the signed chunks. What was published before, with any batch that has
 * not expired, is passed over, so a call that failed can be repeated, also with another batch. The store keeps it all.
 * @throws {@link SkepError} `BUCKET_FULL`, with `details.depthNeeded`, before anything is sent. `SLOT_TAKEN` if the node
 * has another signed chunk at one of the addresses, or Swarm has replaced one of the last 32 that were published: the store
 * then has both, as a fork.
 */
export async function publish(options: PublishOptions): Promise<PublishPlan> {
  const { store, remote, signal, onProgress } = options
  const { plan, items, pending } = await prepare(options)
  if (plan.batch === undefined) throw noBatch()
  if (!plan.fits) throw noRoom(plan.batch, plan)
  await refuseIfReplaced(options, items, pending)
  // Once others have seen a signed chunk, it must not be lost here.
  await store.flush()

  const receipt = concatBytes([Uint8Array.of(VERSION), fromHex(plan.batch.id)])
  const done = { chunks: 0, bytes: 0 }
  const contentFirst = pending.toSorted((a, b) => Number(a.isPointer) - Number(b.isPointer))
  for (const page of pages(contentFirst, CHUNKS_PER_CALL)) {
    const byAddress = new Map(page.map((item) => [item.address, item]))
    const stored: Item[] = []
    const onStored = (address: string): void => {
      const item = byAddress.get(address) as Item
      stored.push(item)
      done.chunks++
      done.bytes += item.size
      onProgress?.({ ...done }, plan.pending)
    }
    try {
      const rivals = await remote.putMany(await read(options, [...byAddress.keys()]), { signal, onStored })
      if (rivals.length > 0) await store.putMany(rivals, { hold: null, ifTaken: 'fork' })
      if (rivals[0] !== undefined) throw forked(rivals[0].address)
    } finally {
      await store.private.transaction((space) => {
        for (const { identity } of stored) space.put(`${RECEIPTS}/${identity}`, receipt)
      })
      await recordSigned(
        store,
        stored.filter(({ isPointer }) => isPointer),
      )
    }
  }
  return plan
}

/** What {@link checkPublished} found. */
export interface CheckResult {
  total: Tally
  /** The addresses for which the remote has none, or another chunk. */
  missing: string[]
  /** Those of them at which it has another signed chunk. The store has been given each as a fork. */
  forks: string[]
}

/**
 * Fetches every chunk of the holds from `remote`. A node may answer from its own store, so ask a second one to learn what
 * the network has. {@link publish} sends again what is absent. It does not send over a rival, whose write that would lose.
 */
export async function checkPublished(options: CheckOptions): Promise<CheckResult> {
  const { store, onProgress } = options
  const items = await listItems(options)
  const [total, done, missing, forks] = [tally(items), tally([]), [] as Item[], new Set<string>()]
  for (const page of pages(items, PAGE)) {
    const found = await fetchAnew(options, page)
    const identities = new Set(identifyChunks(found).map(({ identity }) => identity))
    const others = page.filter(({ identity }) => !identities.has(identity))
    const rivals = found.filter((chunk) => others.some(({ address }) => address === chunk.address))
    await keepRivals(store, rivals)
    for (const { address } of rivals) forks.add(address)
    missing.push(...others)
    done.chunks += page.length
    done.bytes += tally(page).bytes
    onProgress?.({ ...done }, total)
  }
  await store.private.transaction((space) => {
    for (const { address, identity } of missing) if (!forks.has(address)) space.delete(`${RECEIPTS}/${identity}`)
  })
  return { total, missing: missing.map(({ address }) => address), forks: [...forks] }
}

async function prepare(options: PublishOptions): Promise<{ plan: PublishPlan; items: Item[]; pending: Item[] }> {
  const items = await listItems(options)
  const pending = options.again ? items : await unpublished(options, items)
  const plan = await options.remote.plan(pending, { signal: options.signal })
  return { plan: { ...plan, total: tally(items), pending: tally(pending) }, items, pending }
}

/** In the order of writing, also across holds: a feed in one may point to a feed in another. */
async function listItems(options: CheckOptions): Promise<Item[]> {
  const { store, holds } = options
  if (!Array.isArray(holds)) throw invalidArgument('holds', 'an array of hold names', holds)
  const entries = []
  for (const hold of holds) {
    if ((await store.holds.list(hold)).length === 0)
      throw new SkepError('NOT_FOUND', `There is no hold "${hold}".`, { details: { hold } })
    for await (const entry of store.holds.entries(hold)) entries.push(entry)
  }
  const addresses = new Set(entries.sort((a, b) => a.position - b.position).flatMap((entry) => entry.addresses))
  const items: Item[] = []
  for (const page of pages([...addresses], PAGE)) {
    for (const { chunk, address, identity, kind } of prepareUploads(await read(options, page)))
      items.push({ address, identity, isPointer: kind === 'pointer', size: chunk.data.length })
  }
  return items
}

/** A receipt counts while the node knows its batch, which one on another network does not. */
async function unpublished({ store, remote, signal }: PublishOptions, items: readonly Item[]): Promise<Item[]> {
  const isAlive = new Map<string, boolean>()
  const pending: Item[] = []
  for (const page of pages(items, PAGE)) {
    const receipts = await store.private.getMany(page.map(({ identity }) => `${RECEIPTS}/${identity}`))
    for (const [i, receipt] of receipts.entries()) {
      if (receipt && receipt[0] !== VERSION) throw unsupportedVersion('record of publishing', receipt[0], VERSION)
      const id = receipt && toHex(receipt.subarray(1))
      if (id && !isAlive.has(id)) isAlive.set(id, (await remote.stamps.find(id, { signal })) !== undefined)
      if (!id || !isAlive.get(id)) pending.push(page[i] as Item)
    }
  }
  return pending
}

async function read({ store, signal }: CheckOptions, addresses: readonly string[]): Promise<Chunk[]> {
  return (await store.getMany(addresses, { signal })).map((chunk, i) => {
    if (chunk === undefined) throw chunkMissing(addresses[i] as string)
    return chunk
  })
}

/** More must not be built on signed chunks that another device has written over. */
async function refuseIfReplaced(
  options: PublishOptions,
  items: readonly Item[],
  pending: readonly Item[],
): Promise<void> {
  const signed = items.filter(({ isPointer }) => isPointer)
  const unsent = new Set(options.again ? await unpublished(options, signed) : pending)
  const published = signed.filter((item) => !unsent.has(item))
  // All that are about to be sent again are looked at, since each would replace a rival.
  const [address] = await keepRivals(
    options.store,
    await fetchAnew(options, published.slice(options.again ? 0 : -CHUNKS_PER_ROUND)),
  )
  if (address !== undefined) throw forked(address)
}

/** The chunks that the remote has at the items' addresses. */
async function fetchAnew({ remote, signal }: CheckOptions, items: readonly Item[]): Promise<Chunk[]> {
  const asking = { signal, cache: false }
  const found = await remote.getMany(
    items.map(({ address }) => address),
    asking,
  )
  return found.filter((chunk) => chunk !== undefined)
}

function forked(address: string): SkepError {
  return new SkepError('SLOT_TAKEN', `Swarm has another chunk at ${address}, signed with the same key.`, {
    fix: 'The key has written on two devices. This store now has both chunks: resolve the fork, then publish again.',
    details: { address },
  })
}

function tally(items: readonly Item[]): Tally {
  return { chunks: items.length, bytes: items.reduce((sum, { size }) => sum + size, 0) }
}
