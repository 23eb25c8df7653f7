/** What lets the commands for timelines and lists work on those that Erebos wrote. */
import type { Format } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import type { FeedParams } from '@skep/feeds'
import { isHex } from '@skep/hex'
import { parseFormat } from './blob-flags.js'
import { type Command, command, type FlagValues } from './command.js'
import type { Context } from './context.js'
import { namedFeed, READER_FLAGS } from './feed-flags.js'
import { type Kind, noteName } from './names.js'

export const GATEWAY_FLAGS = {
  gateway: { value: 'URL', help: "Fetch what the store lacks from this node with Swarm 0.5's API" },
} as const

export const EREBOS_FLAGS: typeof GATEWAY_FLAGS & { format: { value: string; help: string } } = {
  format: {
    value: 'FORMAT',
    help: "bee (the default), or swarm-0.5 for Erebos's. NAME may then be a 0x topic, or a feed manifest's reference",
  },
  ...GATEWAY_FLAGS,
}

export const READ_FLAGS: typeof READER_FLAGS & typeof EREBOS_FLAGS = { ...READER_FLAGS, ...EREBOS_FLAGS }
type Flags = FlagValues<typeof READ_FLAGS>

/** Where a timeline or a list is. */
export async function locate(
  context: Context,
  name: string,
  flags: Flags,
): Promise<{ feed: FeedParams; secret?: Uint8Array | undefined; format: Format }> {
  const format = parseFormat(flags.format)
  if (format === 'bee') return { ...(await namedFeed(context, name, flags)), format }
  if (flags.secret !== undefined) throw new SkepError('USAGE', "Erebos's format is public, so it takes no --secret.")
  return { feed: await erebosFeed(context, name, flags), format }
}

/** Swarm 0.5's names have at most 32 bytes, so 64 hex digits cannot be one. */
async function erebosFeed(context: Context, name: string, flags: Flags): Promise<FeedParams> {
  if (!isHex(name, 32)) return (await namedFeed(context, name, flags)).feed
  if (/^0x/i.test(name)) return { user: (await namedFeed(context, name, flags)).feed.user, topic: name }
  if (flags.user !== undefined) throw new SkepError('USAGE', 'A feed manifest names its user, so leave out --user.')
  const { readFeedManifest } = await import('@skep/feeds')
  return readFeedManifest(await context.store(), name, { signal: context.signal })
}

/** Notes a timeline or a list for `list`. */
export async function noteFound(context: Context, kind: Kind, name: string, flags: Flags): Promise<void> {
  const { user } = flags.format === 'swarm-0.5' ? await erebosFeed(context, name, flags) : flags
  await noteName(context, kind, name, { ...flags, user })
}

/** For a note that nothing was found. */
export function hintOfFormat({ format, space }: Flags & { space?: string }): string {
  return (format ?? space) === undefined ? 'If Erebos wrote it, add --format swarm-0.5.' : ''
}

/** While a command with `--gateway` runs, the store asks there for what it lacks. Nothing is sent. */
export function withGateway(command: Command): Command {
  return {
    ...command,
    async run(context, args, flags) {
      const url = flags.gateway as string | undefined
      if (url === undefined) return command.run(context, args, flags)
      if (!/^https?:\/\/./i.test(url))
        throw new SkepError('USAGE', `--gateway must be like http://localhost:8500, but is ${JSON.stringify(url)}.`)
      const { BzzRemote } = await import('@skep/client')
      const link = (await context.store()).connect(new BzzRemote({ url }), { push: 'none' })
      return command.run(context, args, flags).finally(() => link.close())
    },
  }
}

interface Keepable {
  keepOffline(options: { signal: AbortSignal }): Promise<void>
  close(): Promise<void>
}

export function keepCommand(
  kind: Kind,
  open: (context: Context, name: string, flags: Flags) => Promise<{ structure: Keepable; isEmpty: boolean }>,
): Command {
  return command({
    name: `${kind} keep`,
    args: 'NAME',
    summary: `Fetch all of a ${kind}, and keep it in the store`,
    details: "It comes from the running node's peers, or from --gateway.",
    flags: READ_FLAGS,
    async run(context, [name = ''], flags) {
      const { structure, isEmpty } = await open(context, name, flags)
      if (isEmpty) {
        const fix = `Check its name and --user. ${hintOfFormat(flags)}`.trim()
        throw new SkepError('NOT_FOUND', `The ${kind} ${JSON.stringify(name)} was not found.`, { fix })
      }
      await structure.keepOffline({ signal: context.signal }).finally(() => structure.close())
      await noteFound(context, kind, name, flags)
      await (await context.store()).flush()
      await context.print(undefined, { name })
    },
  })
}
