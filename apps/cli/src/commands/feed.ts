import type { FeedLocator } from '@skep/client'
import { SkepError } from '@skep/errors'
import type { EpochFeedParams } from '@skep/feeds/epoch'
import { fromHex, isHex, normalizeHex, toHex } from '@skep/hex'
import { connectApi, resolveName } from '../api/connect.js'
import type { Feeds } from '../api/feeds.js'
import { API_FLAGS, ENS_FLAGS } from '../api/flags.js'
import { type Command, command, type FlagValues, parseTime, usageError } from '../command.js'
import type { Context } from '../context.js'
import { readStart } from '../input.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'

const NAMING_FLAGS = {
  name: { value: 'NAME', help: "The feed's name, of up to 32 bytes" },
  topic: { value: 'HEX', help: 'Its topic, of up to 32 bytes. With --name, the two are combined' },
  ...KEY_FLAGS,
  ...API_FLAGS,
} as const
const USER_FLAGS = { user: { value: 'ADDRESS', help: "Whose it is. Default: your own key's address" } } as const
const MANIFEST_FLAGS = {
  manifest: { value: 'REFERENCE', help: "The feed's manifest, or an ENS name for that, in place of a name and topic" },
  ...ENS_FLAGS,
} as const
const READ_FLAGS = { ...USER_FLAGS, ...MANIFEST_FLAGS, ...NAMING_FLAGS } as const
type Flags = FlagValues<typeof READ_FLAGS>

/** More than fits in an update, so that too much is refused and not cut. */
const MOST_TO_READ = 65_536

export const commands: Command[] = [
  command({
    name: 'feed create',
    summary: "Store the manifest of one of Swarm 0.5's feeds, and print its reference",
    details:
      'Once the feed is updated with the reference of a manifest, this one leads there, in bzz:/ and "skep down".',
    flags: { ...USER_FLAGS, ...NAMING_FLAGS },
    async run(context, _, flags) {
      const { feeds, feed } = await open(context, flags)
      const reference = await feeds.createManifest(feed as EpochFeedParams, { signal: context.signal })
      await context.print(reference, { reference })
    },
  }),
  command({
    name: 'feed update',
    args: '[HEX]',
    summary: 'Sign and store an update of your feed',
    details: 'The data is 1 to 3,963 bytes, such as 0x68656c6c6f or a reference.',
    flags: {
      file: { value: 'FILE', help: 'Take the bytes of this file, or of - for standard input, in place of HEX' },
      ...MANIFEST_FLAGS,
      ...NAMING_FLAGS,
    },
    async run(context, [hex], flags) {
      if ((hex === undefined) === (flags.file === undefined))
        throw usageError('Give either HEX or --file.', 'feed update')
      const data =
        hex === undefined
          ? await readStart(context, flags.file as string, MOST_TO_READ)
          : fromHex(hex, { name: 'The data' })
      const { feeds, feed } = await open(context, flags)
      const signer = await loadSigner(context, flags.bzzaccount)
      await context.print(undefined, await feeds.update(feed, data, { signer, signal: context.signal }))
    },
  }),
  command({
    name: 'feed info',
    summary: "Print a feed's user and topic, and the epoch of its next update",
    flags: READ_FLAGS,
    async run(context, _, flags) {
      const { feeds, feed } = await open(context, flags)
      const { feed: found, epoch } = await feeds.info(feed, { signal: context.signal })
      const info = { feed: { topic: `0x${found.topic}`, user: found.user }, epoch, protocolVersion: 0 }
      await context.print(JSON.stringify(info), info)
    },
  }),
  command({
    name: 'feed list',
    summary: 'List the feeds that are kept here, each with its user, its topic and any name that this spells',
    async run(context) {
      const holds = await (await context.store()).holds.list('epoch-feed')
      const feeds = holds.map(({ name }) => name.split('/')).filter((parts) => isHex(parts[2], 32))
      for (const [, user, topic = ''] of feeds) {
        const feed = { user: `0x${user}`, topic: `0x${topic}`, name: nameIn(topic) }
        await context.print(`${feed.user}  ${feed.topic}  ${feed.name ?? ''}`.trimEnd(), feed)
      }
      if (feeds.length === 0) context.note('There are no feeds here.')
    },
  }),
  command({
    name: 'feed get',
    summary: "Print the bytes of a feed's latest update",
    flags: {
      time: { value: 'TIME', help: 'The last update by this time: ISO 8601, or milliseconds since 1970' },
      ...READ_FLAGS,
    },
    async run(context, _, flags) {
      const by = parseTime('--time', flags.time)
      const { feeds, feed } = await open(context, flags)
      // These feeds count in seconds, and a gateway takes 0 for now.
      const time = by === undefined ? by : Math.max(1, Math.floor(by / 1000))
      const data = await feeds.get(feed, { time, signal: context.signal })
      if (data === undefined) {
        throw new SkepError(
          'NOT_FOUND',
          `The feed has no update${by === undefined ? '' : ` by ${new Date(by).toJSON()}`}.`,
          {
            fix: 'Check its name, topic and user with "skep feed info".',
          },
        )
      }
      await (context.json ? context.print(undefined, { data: toHex(data) }) : context.write(data))
    },
  }),
]

async function open(context: Context, flags: Flags): Promise<{ feeds: Feeds; feed: FeedLocator }> {
  const { manifest, name, topic, user } = flags
  if (manifest !== undefined && (name ?? topic ?? user) !== undefined)
    throw usageError('--manifest names the whole feed, so it takes no --name, --topic or --user.', 'feed')
  const client = await connectApi(context, flags)
  const feed =
    manifest === undefined
      ? { name, topic: parseTopic(topic), user: user ?? (await loadSigner(context, flags.bzzaccount)).address }
      : await resolveName(context, manifest, flags, client)
  return { feed, feeds: client?.feeds ?? (await import('../api/feeds.js')).localFeeds(await context.store()) }
}

/** A topic that was made from a name alone is that name, padded with zeros. */
function nameIn(topic: string): string | undefined {
  const text = new TextDecoder().decode(fromHex(topic)).replace(/\0+$/, '')
  return /^[^\p{C}\p{Zl}\p{Zp}\uFFFD]+$/u.test(text) ? text : undefined
}

/** A short topic is padded like a name, so that `--topic 0x74657374` is `--name test`. */
function parseTopic(text: string | undefined): string | undefined {
  return text === undefined ? undefined : normalizeHex(text, { name: '--topic' }).padEnd(64, '0')
}
