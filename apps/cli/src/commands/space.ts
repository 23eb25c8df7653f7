import { linkedController } from '@skep/internal/async'
import type { Account, Member, Space } from '@skep/spaces'
import { BEE_FLAGS, readingFromBee } from '../bee/flags.js'
import { type Command, command, parseDuration, parseInteger } from '../command.js'
import { type Context, printable } from '../context.js'
import { choose } from '../spaces/choose.js'
import { parseRole, REACH_FLAGS } from '../spaces/flags.js'
import { finishInvite, WAIT_FLAG } from '../spaces/invites.js'
import { checkReachable, hasAccount, readConfidential, useAccount, useSpace } from '../spaces/session.js'
import { writeArchive } from './export.js'
import { PUBLISH_FLAGS, publishHolds } from './publish.js'

const ABOUT_MEMBER = 'MEMBER is a name or an id from "skep space members".'

export const commands: Command[] = [
  command({
    name: 'space create',
    args: 'NAME',
    summary: 'Make a space that you own, and print its id',
    details: 'A folder that has no account gets one.',
    flags: REACH_FLAGS,
    async run(context, [name = ''], flags) {
      await printSpace(context, await (await useAccount(context, flags, {})).createSpace({ name }))
    },
  }),
  command({
    name: 'space list',
    summary: "List the account's spaces",
    details: 'Other commands take a SPACE by its name, its id, or at least 8 digits from the start of that.',
    flags: REACH_FLAGS,
    async run(context, _, flags) {
      if (!(await hasAccount(context))) return
      const [account, options] = [await useAccount(context, flags), { signal: context.signal }]
      // This completes a join whose answer has come meanwhile.
      await account.sync(options)
      for (const space of await account.listSpaces(options))
        await context.print(`${space.id}  ${printable(space.name)}`, space)
    },
  }),
  command({
    name: 'space rename',
    args: 'SPACE NAME',
    summary: "Change a space's name",
    flags: REACH_FLAGS,
    async run(context, [given = '', name = ''], flags) {
      await (await useSpace(context, given, flags)).space.setName(name)
      await context.print(undefined, { name })
    },
  }),
  command({
    name: 'space invite',
    args: 'SPACE',
    summary: 'Print an invite to a space',
    details: 'Whoever has it can join, so send it in private. This device must be online to let them in.',
    flags: {
      role: { value: 'ROLE', help: 'admin, writer or reader. Default: writer' },
      uses: { value: 'N', help: 'How many people it lets in. Default: 1' },
      expires: { value: 'DURATION', help: 'Such as 15m or 30d. Default: 7d' },
      ...WAIT_FLAG,
      ...REACH_FLAGS,
    },
    async run(context, [given = ''], flags) {
      const [uses, expiresIn] = [parseInteger('--uses', flags.uses), parseDuration('--expires', flags.expires)]
      const role = parseRole(flags.role ?? 'writer')
      if (flags.wait) checkReachable(context, flags)
      const { space } = await useSpace(context, given, flags)
      const known = await space.listMembers({ signal: context.signal })
      await finishInvite(context, await space.createInvite({ role, uses, expiresIn }), flags, known, space.members)
    },
  }),
  command({
    name: 'space invites',
    args: 'SPACE',
    summary: 'List the invites that can still be used, or cancel some',
    flags: { cancel: { value: 'ID', multiple: true, help: 'Cancel the invite with this id' }, ...REACH_FLAGS },
    async run(context, [given = ''], flags) {
      const [{ space }, options] = [await useSpace(context, given, flags), { signal: context.signal }]
      const open = await space.listInvites(options)
      for (const { id } of flags.cancel?.map((id) => choose(open, id, 'invite', 'skep space invites')) ?? [])
        await space.cancelInvite(id)
      for (const invite of flags.cancel ? await space.listInvites(options) : open) {
        const { id, role, usesLeft, expiresAt } = invite
        await context.print(`${id}  ${role}  ${usesLeft} left  until ${new Date(expiresAt).toJSON()}`, invite)
      }
    },
  }),
  command({
    name: 'space join',
    args: '[FILE]',
    summary: "Join a space with an invite, and print the space's id",
    details: [
      'FILE, or else standard input, has the invite, or a link with it. A folder that has no account gets one.',
      'It waits until the device that made the invite answers. If you stop it, the request stands: see "skep space list" later.',
    ].join('\n'),
    flags: { timeout: { value: 'DURATION', help: 'Stop waiting after, say, 30s. Default: never' }, ...REACH_FLAGS },
    async run(context, [file = '-'], flags) {
      const timeout = parseDuration('--timeout', flags.timeout) ?? Infinity
      const invite = await readConfidential(context, file, 'invite')
      checkReachable(context, flags)
      const account = await useAccount(context, flags, {})
      await printSpace(context, await account.join(invite, { timeout, signal: context.signal }))
    },
  }),
  command({
    name: 'space members',
    args: 'SPACE',
    summary: "List a space's members, with their roles",
    flags: REACH_FLAGS,
    async run(context, [given = ''], flags) {
      const { space } = await useSpace(context, given, flags)
      for (const member of await space.listMembers({ signal: context.signal })) {
        const { id, role, name, isLeaving } = member
        const columns = [id, role.padEnd(6), printable(name), isLeaving && '(has asked to leave)']
        await context.print(columns.filter(Boolean).join('  ').trimEnd(), member)
      }
    },
  }),
  command({
    name: 'space role',
    args: 'SPACE MEMBER ROLE',
    summary: 'Make a member an admin, a writer or a reader',
    details: `${ABOUT_MEMBER} Only the owner makes and unmakes admins.`,
    flags: REACH_FLAGS,
    async run(context, [given = '', member = '', text = ''], flags) {
      const role = parseRole(text)
      const { space } = await useSpace(context, given, flags)
      const { id } = await memberOf(context, space, member)
      await space.setRole(id, role, { signal: context.signal })
      await context.print(undefined, { id, role })
    },
  }),
  command({
    name: 'space remove',
    args: 'SPACE MEMBER',
    summary: 'Remove a member, who then reads and writes nothing more',
    details: `${ABOUT_MEMBER} What they have written stays, and so does their copy of what they have read.`,
    flags: REACH_FLAGS,
    async run(context, [given = '', member = ''], flags) {
      const { space } = await useSpace(context, given, flags)
      const { id } = await memberOf(context, space, member)
      await space.removeMember(id, { signal: context.signal })
      await context.print(undefined, { removed: id })
    },
  }),
  command({
    name: 'space leave',
    args: 'SPACE',
    summary: "Ask to be removed, which an admin's device does when it is next online",
    flags: REACH_FLAGS,
    async run(context, [given = ''], flags) {
      const { space } = await useSpace(context, given, flags)
      await space.leave()
      await context.print(undefined, { id: space.id })
    },
  }),
  command({
    name: 'space sync',
    summary: 'Catch up on the members of all spaces, and let in whoever is waiting',
    details: 'Each command on a space does this for that space. A node that runs on this folder does it all the time.',
    flags: REACH_FLAGS,
    async run(context, _, flags) {
      await useAccount(context, flags)
    },
  }),
  command({
    name: 'space keep',
    args: 'SPACE',
    summary: 'Fetch all that is in a space, and keep it for use offline',
    flags: { ...BEE_FLAGS, ...REACH_FLAGS },
    async run(context, [given = ''], flags) {
      const { space } = await readingFromBee(context, flags.bee, () => fetchSpace(context, given, flags))
      await context.print(undefined, { id: space.id, hold: space.hold })
    },
  }),
  command({
    name: 'space export',
    args: 'SPACE [FILE]',
    summary: 'Write all that is in a space to an archive, for "skep import"',
    details: 'Without FILE it goes to standard output. It stays encrypted, and has no keys: only members can read it.',
    flags: REACH_FLAGS,
    async run(context, [given = '', file = '-'], flags) {
      const { space } = await fetchSpace(context, given, flags)
      return writeArchive(context, file, { hold: space.hold })
    },
  }),
  command({
    name: 'space publish',
    args: 'SPACE',
    summary: 'Send all that is in a space to Swarm through a Bee node',
    details: 'It stays encrypted. Your account goes with it, so that "skep account recover --bee URL" gets both back.',
    flags: { ...PUBLISH_FLAGS, ...REACH_FLAGS },
    async run(context, [given = ''], flags) {
      const { account, space } = await fetchSpace(context, given, flags)
      return publishHolds(context, [space.hold, account.hold], flags)
    },
  }),
  command({
    name: 'space drop',
    args: 'SPACE',
    summary: "Let go of a space's content on this device. You stay a member",
    details: 'Copies elsewhere stay. What no other device or node has is lost.',
    flags: REACH_FLAGS,
    async run(context, [given = ''], flags) {
      const { space } = await useSpace(context, given, flags)
      await space.drop()
      await context.print(undefined, { dropped: space.id })
    },
  }),
]

function printSpace(context: Context, { id, name, role }: Space): Promise<void> {
  return context.print(id, { id, name, role })
}

async function memberOf(context: Context, space: Space, given: string): Promise<Member> {
  return choose(await space.listMembers({ signal: context.signal }), given, 'member', 'skep space members')
}

/** Keeping ends with the command, also on a running node. */
async function fetchSpace(
  context: Context,
  given: string,
  flags: { node?: string },
): Promise<{ account: Account; space: Space }> {
  const [opened, keeping] = [await useSpace(context, given, flags), linkedController(context.signal)]
  const noting = opened.space.problems.subscribe((problem) => context.note(`Skipped: ${problem.message}`))
  try {
    await opened.space.keepOffline({ signal: keeping.signal })
    return opened
  } finally {
    keeping.abort()
    noting.unsubscribe()
  }
}
