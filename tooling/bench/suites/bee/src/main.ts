/**
 * Publishing to the Bee node at `BEE_URL`, beside Bee's own upload of as much content. It buys batches, so use a test
 * network. With `BEE_KEY`, the node's private key, it also measures stamping here.
 */
import { randomBytes } from 'node:crypto'
import { BeeRemote, type BeeRemoteConfig, publish } from '@skep/bee'
import { median, report, seconds, withFolder } from '@skep/bench'
import { putBlob } from '@skep/blobs'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'

const SIZE = 4 << 20
const ROUNDS = 3
const DEPTH = 22
const { BEE_URL, BEE_KEY } = process.env

async function buy(url: string): Promise<string> {
  const { stamps } = new BeeRemote({ url })
  const amount = (await stamps.chainState()).currentPrice * 17_280n * 2n
  return (await stamps.confirmed(await stamps.buy({ amount, depth: DEPTH, label: 'skep bench' }))).id
}

/** Until Bee has a receipt for every chunk, as `publish` waits. Also when a deferred upload is answered, which is sooner. */
async function postBytes(url: string, batch: string, deferred: boolean): Promise<number> {
  const body = randomBytes(SIZE)
  const headers = {
    'swarm-postage-batch-id': batch,
    'swarm-deferred-upload': String(deferred),
    'swarm-redundancy-level': '0',
  }
  let tag: string | null = null
  const time = await seconds(async () => {
    const response = await fetch(`${url}/bytes`, { method: 'POST', body, headers })
    if (!response.ok) throw new Error(await response.text())
    tag = response.headers.get('swarm-tag')
  })
  // What the node has yet to push must not slow the next measurement.
  while (deferred) {
    const { split, synced } = (await (await fetch(`${url}/tags/${tag}`)).json()) as { split: number; synced: number }
    if (synced >= split) break
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  return time
}

async function publishBlob(store: Store, config: BeeRemoteConfig): Promise<number> {
  await store.holds.drop('bench')
  await putBlob(store, randomBytes(SIZE), { hold: 'bench' })
  return seconds(() => publish({ store, remote: new BeeRemote(config), holds: ['bench'] }))
}

async function compare(url: string, store: Store): Promise<void> {
  const batch = await buy(url)
  const ownKey = BEE_KEY === undefined ? undefined : { batch: await buy(url), signer: createSigner(BEE_KEY), store }
  const [direct, deferred, byNode, byKey] = [
    'POST /bytes, with receipts',
    'POST /bytes, deferred',
    'Skep, the node stamps',
    'Skep, stamped here',
  ]
  const ways = {
    [direct]: () => postBytes(url, batch, false),
    [deferred]: () => postBytes(url, batch, true),
    [byNode]: () => publishBlob(store, { url, batch }),
    ...(ownKey && { [byKey]: () => publishBlob(store, { url, ...ownKey }) }),
    'Skep, a request for each chunk': () => publishBlob(store, { url, batch, stream: false }),
  }
  const times = new Map(Object.keys(ways).map((name) => [name, [] as number[]]))
  for (let round = 0; round < ROUNDS; round++)
    for (const [name, measure] of Object.entries(ways)) times.get(name)?.push(await measure())

  const timeOf = (name: string): number => median(times.get(name) ?? [])
  for (const name of times.keys()) report(`4 MiB: ${name}`, timeOf(name), 's')
  report('The node stamps, against POST /bytes with receipts', timeOf(byNode) / timeOf(direct), '×', { atMost: 1.5 })
  if (ownKey) report('Stamped here, against the same', timeOf(byKey) / timeOf(direct), '×', { atMost: 4 })
  else console.log('  BEE_KEY is not set, so stamping here is skipped.')
}

if (BEE_URL === undefined) console.log('  BEE_URL is not set, so this suite is skipped.')
else {
  await withFolder(async (name) => {
    const store = await openStore({ name })
    await compare(BEE_URL.replace(/\/$/, ''), store).finally(() => store.close())
  })
}
