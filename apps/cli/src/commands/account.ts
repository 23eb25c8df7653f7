import { SkepError } from '@skep/errors'
import type { Account } from '@skep/spaces'
import { BEE_FLAGS, readingFromBee } from '../bee/flags.js'
import { type Command, command, parseDuration, parseTime } from '../command.js'
import { type Context, printable } from '../context.js'
import { choose } from '../spaces/choose.js'
import { REACH_FLAGS } from '../spaces/flags.js'
import { finishInvite, WAIT_FLAG } from '../spaces/invites.js'
import { checkReachable, hasAccount, readConfidential, useAccount } from '../spaces/session.js'

const DEVICE_FLAG = { device: { value: 'NAME', help: 'What to call this device in "skep account devices"' } } as const

export const commands: Command[] = [
  command({
    name: 'account',
    summary: "Print this folder's account: its id, its name and this device's id",
    flags: REACH_FLAGS,
    async run(context, _, flags) {
      const { id, name, device } = await useAccount(context, flags)
      await context.print(`Account  ${id}\nName     ${printable(name ?? '')}\nDevice   ${device}`, { id, name, device })
    },
  }),
  command({
    name: 'account create',
    args: '[NAME]',
    summary: 'Make an account for this folder, and print its id',
    details: 'NAME is what the other members of your spaces see.',
    flags: { ...DEVICE_FLAG, ...REACH_FLAGS },
    async run(context, [name], flags) {
      if (await hasAccount(context))
        throw new SkepError('ALREADY_EXISTS', `${context.datadir} has an account already.`, {
          fix: 'See "skep account".',
        })
      await printAccount(context, await useAccount(context, flags, { name, deviceName: flags.device }))
    },
  }),
  command({
    name: 'account rename',
    args: 'NAME',
    summary: 'Change the name that other members see',
    flags: REACH_FLAGS,
    async run(context, [name = ''], flags) {
      await (await useAccount(context, flags)).setName(name)
      await context.print(undefined, { name })
    },
  }),
  command({
    name: 'account phrase',
    summary: 'Print the recovery phrase, or remove it from this device',
    details:
      'Whoever has the phrase is you, in every space and for good. Write it down, and then run this with --forget.',
    flags: { forget: { help: 'Remove it from this device, and print nothing' } },
    async run(context, _, flags) {
      const account = await useAccount(context, { node: '' })
      const { recoveryPhrase } = account
      if (flags.forget) return account.forgetRecoveryPhrase()
      if (recoveryPhrase === undefined) {
        throw new SkepError('NOT_FOUND', 'This device does not have the recovery phrase.', {
          fix: 'Only the first device has it, until it is told to forget it.',
        })
      }
      await context.print(recoveryPhrase, { recoveryPhrase })
    },
  }),
  command({
    name: 'account devices',
    summary: "List the account's devices",
    flags: REACH_FLAGS,
    async run(context, _, flags) {
      for (const device of await (await useAccount(context, flags)).listDevices({ signal: context.signal })) {
        const { id, linkedAt, name, isThis } = device
        const columns = [id, new Date(linkedAt).toJSON(), printable(name), isThis && '(this device)']
        await context.print(columns.filter(Boolean).join('  '), device)
      }
    },
  }),
  command({
    name: 'account invite',
    summary: 'Print an invite that links another device to this account',
    details: 'Give it to "skep account link" there. It works once, and this device must be online to let the other in.',
    flags: { expires: { value: 'DURATION', help: 'Such as 15m or 2d' }, ...WAIT_FLAG, ...REACH_FLAGS },
    async run(context, _, flags) {
      const expiresIn = parseDuration('--expires', flags.expires)
      if (flags.wait) checkReachable(context, flags)
      const account = await useAccount(context, flags)
      const known = await account.listDevices({ signal: context.signal })
      await finishInvite(context, await account.createDeviceInvite({ expiresIn }), flags, known, account.devices)
    },
  }),
  command({
    name: 'account link',
    args: '[FILE]',
    summary: 'Make this folder a further device of an account, and print its id',
    details:
      'FILE, or else standard input, has what "skep account invite" printed. It waits until that device answers.',
    flags: {
      ...DEVICE_FLAG,
      timeout: { value: 'DURATION', help: 'Give up after, say, 30s. Default: never' },
      ...REACH_FLAGS,
    },
    async run(context, [file = '-'], flags) {
      const timeout = parseDuration('--timeout', flags.timeout) ?? Infinity
      const deviceInvite = await readConfidential(context, file, 'invite')
      checkReachable(context, flags)
      await printAccount(context, await useAccount(context, flags, { deviceInvite, deviceName: flags.device, timeout }))
    },
  }),
  command({
    name: 'account recover',
    args: '[FILE]',
    summary: 'Get an account and its spaces back from the recovery phrase',
    details: [
      'FILE, or else standard input, has the phrase. It needs a node or a Bee that has the data, or an imported archive.',
      'Afterwards, unlink the devices that you have lost.',
    ].join('\n'),
    flags: { ...DEVICE_FLAG, ...BEE_FLAGS, ...REACH_FLAGS },
    async run(context, [file = '-'], flags) {
      const recoveryPhrase = await readConfidential(context, file, 'recovery phrase')
      const setup = { recoveryPhrase, deviceName: flags.device }
      await printAccount(context, await readingFromBee(context, flags.bee, () => useAccount(context, flags, setup)))
    },
  }),
  command({
    name: 'account unlink',
    args: 'DEVICE',
    summary: 'Put a device out of the account and all its spaces',
    details:
      'DEVICE is a name or an id from "skep account devices". Unless this device linked it, that takes the phrase.',
    flags: {
      phrase: { value: 'FILE', help: 'A file with the recovery phrase, or - for standard input' },
      since: {
        value: 'TIME',
        help: 'Also undo what it has done from this time on: ISO 8601, or milliseconds since 1970',
      },
      ...REACH_FLAGS,
    },
    async run(context, [given = ''], flags) {
      const [since, { signal }] = [parseTime('--since', flags.since), context]
      const recoveryPhrase =
        flags.phrase === undefined ? undefined : await readConfidential(context, flags.phrase, 'recovery phrase')
      const account = await useAccount(context, flags)
      const { id } = choose(await account.listDevices({ signal }), given, 'device', 'skep account devices')
      await account.unlinkDevice(id, { recoveryPhrase, since, signal })
      await context.print(undefined, { unlinked: id })
    },
  }),
]

function printAccount(context: Context, { id, name, device }: Account): Promise<void> {
  return context.print(id, { id, name, device })
}
