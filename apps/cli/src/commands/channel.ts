import { ChannelManager, type ChannelSelection, type ObjectData } from '@skep/channels'
import { SkepError } from '@skep/errors'
import { mergeMap } from 'rxjs'
import { type Command, command, type FlagValues, parseInteger, parseTime, usageError } from '../command.js'
import { readContent } from '../content.js'
import { type Context, printable } from '../context.js'
import { readSecret } from '../credentials.js'
import { WRITER_FLAGS } from '../feed-flags.js'
import { follow } from '../follow.js'
import { loadSigner } from '../keys.js'
import { spaceOf } from '../spaces/session.js'
import { withSpaceExcept } from '../spaces/with-space.js'
import { finishWriting, notingProblems, printResolved, RESOLVE_SUMMARY } from '../structures.js'

const CHANNEL_FLAGS = {
  owner: { value: 'ADDRESS', help: 'Whose channel it is, or "none". Default: your own key\'s address' },
  ...WRITER_FLAGS,
} as const

const READ_FLAGS = {
  writer: { value: 'ADDRESS', multiple: true, help: 'With "--owner none", whose entries to read' },
  ...CHANNEL_FLAGS,
} as const

export const commands: Command[] = [
  command({
    name: 'channel post',
    args: 'ID [CONTENT]',
    summary: 'Post to a channel, and print the id of the entry',
    details:
      'CONTENT is JSON, or else plain text. Without it, --file or standard input is read. Your own channel is created by its first post.',
    flags: {
      file: { value: 'FILE', help: 'Take the content from a file. One named *.json must be JSON' },
      time: { value: 'TIME', help: 'ISO 8601, or milliseconds since 1970. Default: now' },
      once: { help: 'Post only if the channel does not have this content yet' },
      ...CHANNEL_FLAGS,
    },
    async run(context, [id = '', text], flags) {
      const options = { timestamp: parseTime('--time', flags.time), signal: context.signal }
      const content = await readContent(context, { name: 'channel post', argument: text, file: flags.file })
      const channels = await openManager(context, flags, { signs: true })
      if (flags.owner === undefined && !spaceOf(context)) await channels.createChannel(id, options)
      const object = flags.once
        ? await channels.postToChannelIfNotExist(id, content, options)
        : await channels.postToChannel(id, content, options)
      await finishWriting(context, 'channel', { forks: () => channels.forks(id) })
      if (object === undefined) context.note('The channel has this content already.')
      else await context.print(object.id, object)
    },
  }),
  command({
    name: 'channel read',
    args: 'ID',
    summary: "Print a channel's entries, oldest first",
    flags: {
      count: { value: 'N', help: 'Only the latest N' },
      reverse: { help: 'Newest first' },
      from: { value: 'TIME', help: 'From this time: ISO 8601, or milliseconds since 1970' },
      to: { value: 'TIME', help: 'Up to and with this time' },
      type: { value: 'TYPE', multiple: true, help: 'Only objects whose "type" is this' },
      ...READ_FLAGS,
    },
    async run(context, [id = ''], flags) {
      const [from, to] = [parseTime('--from', flags.from), parseTime('--to', flags.to)]
      const count = parseInteger('--count', flags.count)
      const channels = await openManager(context, flags, { signs: false })
      const [channelInfo] = await channels.getMatchingChannelInfos(select(context, channels, id, flags))
      if (channelInfo === undefined) {
        throw new SkepError('NOT_FOUND', `There is no channel ${JSON.stringify(id)}.`, {
          fix: flags.owner === 'none' ? 'Name its writers with --writer.' : 'Check the id, --owner and --secret.',
        })
      }
      const orderBy = flags.reverse ? 'descending' : 'ascending'
      const query = { channelInfo, from, to, count, types: flags.type, orderBy, signal: context.signal } as const
      for await (const object of count === undefined
        ? channels.objectIterator(query)
        : await channels.getObjects(query))
        await printObject(context, object)
    },
  }),
  command({
    name: 'channel follow',
    args: 'ID',
    summary: 'Print entries as they are posted, until interrupted',
    flags: { count: { value: 'N', help: 'Begin with the latest N' }, ...READ_FLAGS },
    async run(context, [id = ''], flags) {
      const count = parseInteger('--count', flags.count)
      const channels = await openManager(context, flags, { signs: false })
      const selection = select(context, channels, id, flags)
      const [channelInfo] = count === undefined ? [] : await channels.getMatchingChannelInfos(selection)
      for (const object of channelInfo ? await channels.getObjects({ ...selection, channelInfo, count }) : [])
        await printObject(context, object)
      const added = channels.live({ ...selection, channelInfo, signal: undefined }).pipe(mergeMap(({ added }) => added))
      const following = follow(context, added, (object) => printObject(context, object))
      context.note(`Following "${id}". Press Ctrl-C to stop.`)
      await following
    },
  }),
  command({
    name: 'channel list',
    summary: 'List the channels that were created or posted to here',
    details: 'A private channel is listed only with its --secret.',
    flags: { secret: WRITER_FLAGS.secret },
    async run(context, _, flags) {
      const channels = await (await openManager(context, { ...flags, owner: 'none' }, { signs: false })).channels()
      for (const channel of channels)
        await context.print(
          `${spaceOf(context) ? '' : `${channel.owner ?? 'none'}  `}${printable(channel.channelId)}`,
          channel,
        )
      if (channels.length === 0) context.note('There are no channels here.')
    },
  }),
  command({
    name: 'channel writers',
    args: 'ID',
    summary: 'List who may post to a channel, or change that in your own',
    flags: {
      add: { value: 'ADDRESS', multiple: true, help: 'Let this address post' },
      remove: { value: 'ADDRESS', multiple: true, help: 'Ignore what this address posts from now on' },
      purge: { help: 'With --remove, hide what it has posted too' },
      ...CHANNEL_FLAGS,
    },
    async run(context, [id = ''], flags) {
      const { parseUser } = await import('@skep/secp256k1')
      const [add, remove] = [(flags.add ?? []).map(parseUser), (flags.remove ?? []).map(parseUser)]
      if (flags.purge && remove.length === 0) throw usageError('--purge goes with --remove.', 'channel writers')
      const options = { signal: context.signal }
      const channels = await openManager(context, flags, { signs: add.length + remove.length > 0 })
      if (add.length > 0) await channels.createChannel(id, options)
      for (const writer of add) await channels.addWriter(id, writer, options)
      for (const writer of remove) await channels.removeWriter(id, writer, { ...options, purge: flags.purge })
      await (await context.store()).flush()
      const writers = await channels.getWriters(id, options)
      if (writers.length === 0) context.note(`No writers were found for the channel "${id}".`)
      for (const writer of writers) await context.print(writer, { writer })
    },
  }),
  command({
    name: 'channel resolve',
    args: 'ID',
    summary: RESOLVE_SUMMARY,
    details: 'The channel then has the entries of both. Any of the devices can run it.',
    flags: CHANNEL_FLAGS,
    async run(context, [id = ''], flags) {
      const channels = await openManager(context, flags, { signs: true })
      await printResolved(context, await channels.resolveForks(id, { signal: context.signal }))
    },
  }),
].map(withSpaceExcept('writers'))

/** Reading somebody else's channel needs no key, and so makes none. */
async function openManager(
  context: Context,
  flags: FlagValues<typeof CHANNEL_FLAGS>,
  { signs }: { signs: boolean },
): Promise<ChannelManager> {
  const space = spaceOf(context)
  if (space) return notingProblems(context, new ChannelManager({ space }))
  const secret = await readSecret(context, flags.secret)
  const signer = signs || flags.owner === undefined ? await loadSigner(context, flags.bzzaccount) : undefined
  const defaultOwner = flags.owner === 'none' ? null : (flags.owner ?? signer?.address)
  const channels = new ChannelManager({ store: await context.store(), signer, secret, defaultOwner })
  return notingProblems(context, channels)
}

function select(
  { signal }: Context,
  { defaultOwner: owner }: ChannelManager,
  channelId: string,
  { writer: writers }: FlagValues<typeof READ_FLAGS>,
): ChannelSelection {
  if (writers !== undefined && owner !== null) throw usageError('--writer goes with "--owner none".', 'channel')
  return { channelId, owner, writers, signal }
}

function printObject(context: Context, object: ObjectData): Promise<void> {
  const { creationTime, author, data } = object
  const text = typeof data === 'string' ? data : JSON.stringify(data)
  return context.print(`${creationTime.toISOString()}  ${author}  ${printable(text)}`, object)
}
