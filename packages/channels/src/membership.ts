/** Creating a channel and changing who writes to it. An owner does so for everyone, in its roster. */

import { SkepError } from '@skep/errors'
import type { AppendOptions } from '@skep/feeds'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { readOptions, unlessUnavailable } from '@skep/structure/internal'
import { type Pin, pinLog } from '@skep/structure/internal/pins'
import type { Change } from '@skep/tree'
import type { SignedMap } from '@skep/tree/internal'
import type { Channel, ChannelContext } from './channel.js'
import type { Registration } from './registry.js'
import { admission, checkWriterCount, maxSizeChange, type Roster, removal } from './roster.js'
import type { ChannelSettings } from './types.js'

export function isOwner({ owner, context }: Channel): boolean {
  return owner === context.self
}

/** Notes the channel on this device, with whatever `change` adds. */
export function register(channel: Channel, change?: (old: Registration) => Partial<Registration>): Promise<void> {
  const { channelId, owner, context } = channel
  const writers = owner === null && !context.space && context.self ? [context.self] : undefined
  return channel.registry.update(channel.tag, (old = { channelId, owner, writers }) => ({ ...old, ...change?.(old) }))
}

export async function create(channel: Channel, writers: readonly string[], options: AppendOptions): Promise<void> {
  const { owner, context } = channel
  if (context.names && writers.length === 0) {
    await context.names.add(channel.channelId, options)
    return register(channel)
  }
  if (owner === null) return editList(channel, (listed) => [...listed, ...writers])
  if (isOwner(channel) || writers.length > 0) {
    const all = new Set([owner, ...writers])
    checkWriterCount(all.size)
    // A channel that is here already needs no word from the remotes.
    const roster = ownRoster(channel)
    const local = options.local || (await roster.log.length({ local: true })) > 0
    const first = [...all].map(admission)
    await roster.write(({ isBlank }) => (isBlank ? first : []), { ...options, local })
    if (!local) return register(channel, ({ created = Date.now() }) => ({ created }))
  }
  await register(channel)
}

export async function admit(channel: Channel, writer: string, options: AppendOptions): Promise<void> {
  if (channel.owner === null) return editList(channel, (listed) => [...listed, writer])
  await editRoster(channel, options, async ({ members }) => {
    checkWriterCount(new Set([...members.keys(), writer]).size)
    return members.get(writer) === Infinity ? [] : [admission(writer)]
  })
}

/** The cut fixes the writer's updates, so that neither backdating nor signing an earlier slot again gets a post past it. */
export async function expel(
  channel: Channel,
  writer: string,
  { purge = false, ...options }: AppendOptions & { purge?: boolean },
): Promise<void> {
  if (channel.owner === null) return editList(channel, (listed) => listed.filter((other) => other !== writer))
  if (writer === channel.owner) throw new SkepError('INVALID_ARGUMENT', 'The owner of a channel cannot be removed.')
  await editRoster(channel, options, async ({ members, pins }) => {
    const cut = members.get(writer)
    if (cut === undefined) return []
    if (purge) return [removal(writer, { end: 0 })]
    if (pins?.has(writer)) return []
    const read = readOptions(options)
    const end = cut < Infinity ? cut : await channel.entriesOf(writer).log.length(read)
    const pin = await pinEntries(channel, writer, end, read)
    return pin || cut === Infinity ? [removal(writer, pin ?? { end })] : []
  })
}

/** Resolves to `undefined` if this device is offline without the writer's latest updates, which a pin would then lose. */
async function pinEntries(channel: Channel, writer: string, to: number, read: ReadOptions): Promise<Pin | undefined> {
  const { log } = channel.entriesOf(writer)
  const isOffline = read.local || !channel.context.store.connected
  if (isOffline && !(await collect(log.tail({ local: true, to })).catch(unlessUnavailable))) return undefined
  const pin = await pinLog(log, { ...read, to, hold: ownRoster(channel).log.hold })
  return isOffline && pin.end < to ? undefined : pin
}

export async function configure(
  channel: Channel,
  settings: Partial<ChannelSettings>,
  options: AppendOptions,
): Promise<void> {
  const { maxSize, ...local } = settings
  if (!isOwner(channel)) return register(channel, () => settings)
  if ('maxSize' in settings)
    await editRoster(channel, options, async (roster) => (roster.maxSize === maxSize ? [] : [maxSizeChange(maxSize)]))
  await register(channel, () => local)
}

export function notCreated(channel: Channel): SkepError {
  return new SkepError('NOT_FOUND', `There is no ${channel.title}.`, {
    fix: isOwner(channel)
      ? 'Call createChannel first.'
      : 'Check the id, the owner and the secret, and connect a remote that has it.',
  })
}

/** Refuses to treat a channel of a space as if it had writers of its own. */
export function refuseInSpace({ space }: ChannelContext, what: string): void {
  if (space === undefined) return
  throw new SkepError('INVALID_ARGUMENT', `A channel of a space has no ${what} of its own.`, {
    fix: "Every writer of the space may post. Use the space's listMembers, createInvite and removeMember.",
  })
}

function editList(channel: Channel, edit: (writers: string[]) => string[]): Promise<void> {
  refuseInSpace(channel.context, 'writers')
  return register(channel, (old) => {
    const writers = [...new Set(edit(old.writers ?? []))]
    checkWriterCount(writers.length)
    return { writers }
  })
}

async function editRoster(
  channel: Channel,
  options: AppendOptions,
  edit: (roster: Roster) => Promise<Change[]>,
): Promise<void> {
  const written = await ownRoster(channel).write(async (latest) => {
    if (latest.isBlank) throw notCreated(channel)
    return edit(await channel.rosterIn(latest, readOptions(options)))
  }, options)
  // So that the next post goes by it.
  await channel.rosterIn(written, readOptions(options))
}

function ownRoster(channel: Channel): SignedMap {
  if (isOwner(channel)) return channel.rosterMap(channel.owner as string)
  throw new SkepError('NOT_AUTHORIZED', `Only its owner can change who writes to the ${channel.title}.`)
}
