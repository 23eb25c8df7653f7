/** The side-by-side view's two devices. Each has its own store, key and connection; they share only the page. */
import { type Chunk, deleteStore } from '@skep/store'
import { filter, merge, type Observable, switchMap } from 'rxjs'
import { addItem, setDone, signNote } from './board.js'
import { HERE, openDevice } from './device.js'
import { listSeats, saveSeat } from './invite.js'
import { createWorkspace, isAmong, openWorkspace, type Workspace } from './workspace.js'

export type Pair = [laptop: Workspace, phone: Workspace]

const [LAPTOP, PHONE] = ['skep-demo-laptop', 'skep-demo-phone']

const NOTE = `Check every frame for brood and stores.
Move the small colony to the south wall.

Bring: smoker, hive tool, spare frames`

export function openPair(nodeAddress: string): Promise<Pair> {
  // The lock keeps two tabs from each setting up a workspace of their own.
  return navigator.locks.request(LAPTOP, async (): Promise<Pair> => {
    const [laptop, phone] = await Promise.all([openDevice(LAPTOP, nodeAddress), openDevice(PHONE, nodeAddress)])
    const [seat = await createWorkspace(laptop, 'Rooftop hives', 'Laptop')] = await listSeats(laptop)
    const owner = await openWorkspace(laptop, seat)
    const guest = { ...seat, name: 'Phone' }
    if (!isAmong(owner.members.value, phone.signer)) {
      await addSamples(owner)
      await saveSeat(phone, guest)
      await owner.admit({ address: phone.signer.address, name: guest.name })
    }
    return [owner, await openWorkspace(phone, guest)]
  })
}

/** Emits the latest chunk that a connected device has stored, byte for byte as the node has it. */
export function watchTraffic(pair: Pair): Observable<Chunk | undefined> {
  const chunks = pair.map(({ device: { store, connection } }) =>
    store.additions.pipe(
      filter(() => connection.current.state === 'connected'),
      switchMap((address) => store.get(address, HERE)),
    ),
  )
  return merge(...chunks)
}

/** Deletes both devices. The page must be reloaded afterwards. */
export async function forgetPair(pair: Pair): Promise<void> {
  for (const { device, board } of pair) {
    device.setOnline(true)
    await board.close()
    await device.store.close()
  }
  await Promise.all([deleteStore(LAPTOP), deleteStore(PHONE)])
}

async function addSamples({ board, chat }: Workspace): Promise<void> {
  signNote(board, addItem(board, 'notes', { title: 'Spring inspection', text: NOTE }))
  setDone(board, addItem(board, 'todos', { text: 'Order ten frames', done: false }), true)
  addItem(board, 'todos', { text: 'Mend the lid of hive 2', done: false })
  await board.push()
  await chat.post('There is no signal on the roof. Write anyway: it will arrive when you are back down.')
}
