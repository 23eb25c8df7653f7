/** Who belongs to the workspace. The owner signs the list of a channel's writers, and each writer posts its name. */
import type { ChannelInfo, ChannelManager, ObjectData } from '@skep/channels'
import { isUnavailable } from '@skep/store'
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

interface Known {
  info: ChannelInfo
  entries: ObjectData[]
}

export async function openMembers(device: Device, seat: Seat, channels: ChannelManager): Promise<Live<Member[]>> {
  const hold = channels.getHold('members')
  const nothing: Known = { info: { channelId: 'members', owner: seat.owner, writers: [], heads: {} }, entries: [] }
  const readHere = async (): Promise<Known> => {
    const [info = nothing.info] = await channels.getMatchingChannelInfos({ channelId: 'members', ...HERE })
    return { info, entries: await channels.getObjects({ channelInfo: info, hold, ...HERE }) }
  }

  // Show what is in the store, then follow from exactly that version, so that nothing is missed in between.
  const here = await readHere().catch((error) => (isUnavailable(error) ? nothing : Promise.reject(error)))
  const updates = channels.live({ channelInfo: here.info, hold }).pipe(
    scan((known, { info, added }) => ({ info, entries: [...known.entries, ...added] }), here),
    map(toMembers),
  )
  const members = keep(updates, toMembers(here), device.problems)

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

function toMembers({ info, entries }: Known): Member[] {
  const names = new Map<string, string>()
  for (const { author, data } of entries) {
    if (has(data, { name: 'string' })) names.set(author, data.name.slice(0, LONGEST_NAME))
  }
  return info.writers.map((address) => ({ address, name: names.get(address) }))
}
