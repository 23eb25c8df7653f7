/** What the page has open. Each is opened once, when a view first needs it, and keeps syncing until the page closes. */
import { type Device, openDevice } from '../skep/device.js'
import { idOf, type Seat } from '../skep/invite.js'
import { openPair, type Pair } from '../skep/pair.js'
import { openWorkspace, type Workspace } from '../skep/workspace.js'

let device: Promise<Device> | undefined
let pair: Promise<Pair> | undefined
const workspaces = new Map<string, Promise<Workspace>>()

export function thisDevice(): Promise<Device> {
  device ??= nodeAddress().then((address) => openDevice('skep-demo', address))
  return device
}

export function thePair(): Promise<Pair> {
  pair ??= nodeAddress()
    .then(openPair)
    .then(([laptop, phone]) => [guardEdits(laptop), guardEdits(phone)])
  return pair
}

export function workspaceAt(seat: Seat): Promise<Workspace> {
  const opening = workspaces.get(idOf(seat)) ?? thisDevice().then((here) => openWorkspace(here, seat).then(guardEdits))
  workspaces.set(idOf(seat), opening)
  // Asks the browser not to evict the store, which has the only copy of the key.
  void navigator.storage?.persist()
  return opening
}

async function nodeAddress(): Promise<string> {
  return (await (await fetch('config.json')).json()).node
}

/** Edits are saved within a moment. Until then, the browser asks before it leaves the page. */
function guardEdits(workspace: Workspace): Workspace {
  const ask = (event: Event): void => event.preventDefault()
  workspace.board.status.subscribe(({ state, error }) => {
    if (state === 'unsaved' || state === 'error') addEventListener('beforeunload', ask)
    else removeEventListener('beforeunload', ask)
    if (error) workspace.device.problems.next(error)
  })
  return workspace
}
