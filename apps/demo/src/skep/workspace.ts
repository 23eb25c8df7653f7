/**
 * Start reading here. A workspace is several structures over one store, all private under one secret. None of them
 * knows about the network: they read and write chunks, and the store keeps those in step with the node.
 */
import { ChannelManager } from '@skep/channels'
import { BehaviorSubject, combineLatest, EMPTY, filter, map, takeUntil } from 'rxjs'
import { type Activity, openActivity } from './activity.js'
import { type Board, openBoard } from './board.js'
import { type Chat, openChat } from './chat.js'
import { type Device, HERE } from './device.js'
import { createInvite, type Seat, saveSeat } from './invite.js'
import { keep, type Live } from './live.js'
import { askToJoin, type JoinRequest, watchRequests } from './lobby.js'
import { type Member, openMembers } from './members.js'
import { openVersions, type Versions } from './versions.js'

export interface Workspace {
  device: Device
  seat: Seat
  members: Live<Member[]>
  /** Who is waiting to be admitted. It is empty on every device but the owner's. */
  requests: Live<JoinRequest[]>
  board: Board
  chat: Chat
  activity: Activity
  versions: Versions
  admit(request: JoinRequest): Promise<void>
  /** Hides a request until the workspace is next opened. */
  ignore(request: JoinRequest): void
}

/** `members` is last, so that a device that finds itself there can already post to the chat. */
const CHANNELS = ['chat', 'members']

function channelsOf({ store, signer }: Device, { owner, secret }: Seat): ChannelManager {
  return new ChannelManager({ store, signer, secret, defaultOwner: owner })
}

/** Makes a workspace that this device owns. It needs no node. */
export async function createWorkspace(device: Device, title: string, name: string): Promise<Seat> {
  const seat = { ...createInvite(device, title), name }
  for (const id of CHANNELS) await channelsOf(device, seat).createChannel(id, HERE)
  await saveSeat(device, seat)
  openActivity(device, seat, EMPTY).record('created')
  return seat
}

/** Opens a workspace from what is in the store, and keeps it up to date. A device that is no member yet asks to join. */
export async function openWorkspace(device: Device, seat: Seat): Promise<Workspace> {
  const { signer, problems } = device
  const channels = channelsOf(device, seat)
  const members = await openMembers(device, seat, channels)
  const board = await openBoard(device, seat, members)
  const activity = openActivity(device, seat, members)

  const admitted = members.pipe(filter((all) => isAmong(all, signer)))
  askToJoin(device, seat)
    .pipe(takeUntil(admitted))
    .subscribe({ error: (error) => problems.next(error) })

  const ignored = new BehaviorSubject<JoinRequest[]>([])
  const requests = signer.address === seat.owner ? watchRequests(device, seat) : EMPTY
  const waiting = combineLatest([requests, members, ignored]).pipe(
    map(([all, ...settled]) => all.filter((request) => !isAmong(settled.flat(), request))),
  )

  return {
    device,
    seat,
    members,
    requests: keep(waiting, [], problems),
    board,
    chat: openChat(device, seat, channels),
    activity,
    versions: openVersions(device, seat, members),
    async admit({ address, name }) {
      for (const id of CHANNELS) await channels.addWriter(id, address, HERE)
      activity.record('admitted', name)
    },
    ignore: (request) => ignored.next([...ignored.value, request]),
  }
}

export function isAmong(members: Member[], { address }: { address: string }): boolean {
  return members.some((member) => member.address === address)
}
