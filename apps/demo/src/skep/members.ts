/** Who belongs to the workspace. The owner signs the list of a channel's writers, and each writer posts its name. */
import type { ChannelInfo, ChannelManager, ObjectData } from '@skep/channels'
import { concatMap, filter, map, scan, take } from 'rxjs'
import { type Device, HERE } from './device.js'
import type { Seat } from './invite.js'
import { keep, type Live } from './live.js'
import { has, LONGEST_NAME } from './shapes.js'

export interface Member {
  address: string
  /** What it calls itself. Two members can choose the same name, but cannot have the same address. */
  name: string | undefined
}

export async function openMembers(device: Device, seat: Seat, channels: ChannelManager): Promise<Live<Member[]>> {
  const channel = { channelId: 'members', owner: seat.owner }
  const hold = channels.getHold('members')

  // Show what is in the store, then follow from exactly that version, so that nothing is missed in between.
  const [channelInfo = { ...channel, writers: [], heads: {} }] = await channels.getMatchingChannelInfos({
    ...channel,
    ...HERE,
  })
  const entries = await channels.getObjects({ channelInfo, hold, ...HERE })
  const updates = channels.live({ channelInfo, hold }).pipe(
    scan((known, { info, added }) => ({ info, entries: [...known.entries, ...added] }), { info: channelInfo, entries }),
    map((known) => toMembers(known.info, known.entries)),
  )
  const members = keep(updates, toMembers(channelInfo, entries), device.problems)

  // Once admitted, say who this is.
  const introduction = members.pipe(
    map((all) => all.find(({ address }) => address === device.signer.address)),
    filter((me) => me !== undefined),
    take(1),
    filter((me) => me.name === undefined),
    concatMap(() => channels.postToChannel('members', { name: seat.name }, HERE)),
  )
  introduction.subscribe({ error: (error) => device.problems.next(error) })
  return members
}

function toMembers({ writers }: ChannelInfo, entries: ObjectData[]): Member[] {
  const names = new Map<string, string>()
  for (const { author, data } of entries) {
    if (has(data, { name: 'string' })) names.set(author, data.name.slice(0, LONGEST_NAME))
  }
  return writers.map((address) => ({ address, name: names.get(address) }))
}
