/** The chat is a channel. Only its last page is read at first, however long it is. */
import type { ChannelInfo, ChannelManager, ObjectData } from '@skep/channels'
import { untilAvailable } from '@skep/store'
import { BehaviorSubject, type Observable } from 'rxjs'
import { type Device, HERE } from './device.js'
import type { Seat } from './invite.js'
import type { Live } from './live.js'
import { has } from './shapes.js'

export type Message = ObjectData<{ text: string }>

export interface Chat {
  /** Oldest first. `undefined` until the first page has been read. */
  page: Live<{ messages: Message[]; hasOlder: boolean } | undefined>
  /** Whether all that this device has posted is on the node. */
  isSent: Observable<boolean>
  post(text: string): Promise<unknown>
  loadOlder(): Promise<void>
}

const PAGE = 30
export const LONGEST_MESSAGE = 4000

export function openChat({ store, problems }: Device, { owner }: Seat, channels: ChannelManager): Chat {
  const chat = { channelId: 'chat', owner }
  // Whatever is read with a hold stays in the store, for reading offline.
  const hold = channels.getHold('chat')
  const page = new BehaviorSubject<Chat['page']['value']>(undefined)
  const entries = new Map<string, ObjectData>()
  let channelInfo: ChannelInfo = { ...chat, writers: [], heads: {} }
  /** The id at which paging has stopped, unless it has reached the beginning. */
  let oldest: string | undefined

  const show = (added: ObjectData[]): void => {
    for (const entry of added) entries.set(entry.id, entry)
    // Ids sort in the order of the channel. A message written offline can land above `oldest`; paging will reach it.
    const messages = [...entries.values()]
      .filter((entry): entry is Message => entry.id >= (oldest ?? '') && has(entry.data, { text: 'string' }))
      .sort((a, b) => (a.id < b.id ? -1 : 1))
    page.next({ messages, hasOlder: oldest !== undefined })
  }

  const loadOlder = async (): Promise<void> => {
    const older = await channels.getObjects({ channelInfo, before: oldest, count: PAGE, hold })
    oldest = older.length < PAGE ? undefined : older[0]?.id
    show(older)
  }

  const open = async (): Promise<void> => {
    // Start from the version that is here. A newcomer has none, and asks the node for the latest.
    const [here] = await channels.getMatchingChannelInfos({ ...chat, ...HERE })
    channelInfo = here ?? (await channels.getMatchingChannelInfos({ ...chat, hold }))[0] ?? channelInfo
    await loadOlder()
    channels.live({ channelInfo, hold }).subscribe({
      next({ info, added }) {
        channelInfo = info
        show(added)
      },
      error: (error) => problems.next(error),
    })
  }
  untilAvailable(store, open).catch((error) => problems.next(error))

  return {
    page,
    isSent: store.outbox.observeSent(hold),
    post: (text) => channels.postToChannel('chat', { text }, HERE),
    loadOlder,
  }
}
