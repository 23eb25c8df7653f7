/** The side-by-side view's two people. Each has a store, an account and a connection; they share only the page. */
import { type App, openApp } from '@skep/app'
import type { Space } from '@skep/spaces'
import { type Chunk, deleteStore } from '@skep/store'
import { filter, merge, type Observable, switchMap } from 'rxjs'
import { readWorkspace } from '../earlier/read.js'
import { listSeats } from '../earlier/seats.js'
import { type Contents, fill } from './fill.js'

export interface Side {
  app: App
  space: Space
}

export type Pair = [laptop: Side, phone: Side]

const [LAPTOP, PHONE] = ['skep-demo-laptop', 'skep-demo-phone']

const NOTE = `Check every frame for brood and stores.
Move the small colony to the south wall.
Bring: smoker, hive tool, spare frames`

export function openPair(node: string | null): Promise<Pair> {
  // The lock keeps two tabs from each setting up a workspace of their own.
  return navigator.locks.request(LAPTOP, async (): Promise<Pair> => {
    const [laptop, phone] = await Promise.all([
      openApp({ node, name: LAPTOP, userName: 'Maya', deviceName: 'Laptop' }),
      openApp({ node, name: PHONE, userName: 'Tom', deviceName: 'Phone' }),
    ])
    const ours = (await firstSpace(laptop)) ?? (await createSample(laptop))
    let theirs = await firstSpace(phone)
    if (theirs === undefined) {
      for (const app of [laptop, phone]) app.setOnline(true)
      theirs = await phone.account.join(await ours.createInvite(), { timeout: 120_000 })
    }
    return [
      { app: laptop, space: ours },
      { app: phone, space: theirs },
    ]
  })
}

/** Emits the latest chunk that a connected device has stored, byte for byte as the node has it. */
export function watchTraffic(pair: Pair): Observable<Chunk | undefined> {
  const chunks = pair.map(({ app: { store, connection } }) =>
    store.additions.pipe(
      filter(() => connection?.current.state === 'connected'),
      switchMap((address) => store.get(address, { local: true })),
    ),
  )
  return merge(...chunks)
}

/** Deletes both devices. The page must be reloaded afterwards. */
export async function forgetPair(pair: Pair): Promise<void> {
  for (const { app } of pair) {
    app.setOnline(true)
    await app.close()
  }
  await Promise.all([deleteStore(LAPTOP), deleteStore(PHONE)])
}

async function firstSpace({ account }: App): Promise<Space | undefined> {
  const [first] = await account.listSpaces({ local: true })
  return first && account.openSpace(first.id)
}

async function createSample({ account, store }: App): Promise<Space> {
  const [seat] = await listSeats(store)
  const contents = seat ? await readWorkspace(store, seat) : samples()
  const space = await account.createSpace({ name: 'Rooftop hives' })
  await fill(space, contents)
  return space
}

function samples(): Contents {
  const text = 'There is no signal on the roof. Write anyway: it will arrive when you are back down.'
  return {
    notes: [{ title: 'Spring inspection', text: NOTE, versions: [] }],
    todos: [
      { text: 'Order ten frames', done: true },
      { text: 'Mend the lid of hive 2', done: false },
    ],
    files: [],
    messages: [{ text, timestamp: Date.now() }],
  }
}
