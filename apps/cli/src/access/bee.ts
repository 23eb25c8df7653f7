/** The commands for Bee's access control. */
import type { AccessList, AccessListConfig } from '@skep/access/bee'
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { compressPublicKey } from '@skep/secp256k1'
import { withNames } from '../api/commands.js'
import { BEE_FLAGS, readingFromBee } from '../bee/flags.js'
import { type Command, command, type FlagValues, usageError } from '../command.js'
import type { Context } from '../context.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'
import { GRANTEE_FLAGS, noteIfPlain, parsePublicKey, parseWhole, readGrantees } from './arguments.js'

const FLAGS = { ...KEY_FLAGS, ...BEE_FLAGS } as const
const ON_HISTORIES =
  'A list is known by the address of its history, which every change replaces. Send it to Swarm with "skep publish HISTORY".'

export const beeAccessCommands: Command[] = [
  command({
    name: 'access grant',
    args: '[HISTORY]',
    summary: "Make a list of who may read, or add to one, and print its history's address",
    details: `This is Bee's access control. Grantees get their public key from "skep key --public".\n${ON_HISTORIES}`,
    flags: { ...GRANTEE_FLAGS, ...FLAGS },
    async run(context, [history], flags) {
      const grantees = await readGrantees(context, flags)
      if (history === undefined) {
        const { AccessList } = await import('@skep/access/bee')
        const config = { ...(await configOf(context, flags)), grantees }
        return printHistory(context, await AccessList.create(config, { signal: context.signal }))
      }
      if (grantees.length === 0)
        throw usageError('Name who is added, with --grant-key or --grant-keys.', 'access grant')
      await withList(context, history, flags, async (list) =>
        printHistory(context, await list.update({ add: grantees }, { signal: context.signal })),
      )
    },
  }),
  command({
    name: 'access revoke',
    args: 'HISTORY PUBLIC_KEY...',
    summary: "Take keys off a list, and print its new history's address",
    details: `They can still read what was protected before.\n${ON_HISTORIES}`,
    flags: FLAGS,
    async run(context, [history = '', ...keys], flags) {
      const revoke = keys.map((key, i) => toHex(compressPublicKey(parsePublicKey(key, `Key ${i + 1}`))))
      await withList(context, history, flags, async (list) => {
        const grantees = await list.grantees({ signal: context.signal })
        const stranger = revoke.find((key) => !grantees.includes(key))
        if (stranger !== undefined)
          throw new SkepError('NOT_FOUND', `${stranger} is not on the list.`, { fix: 'See "skep access grantees".' })
        await printHistory(context, await list.update({ revoke }, { signal: context.signal }))
      })
      context.note("In Bee's format, a revoked reader who learns the new history can work out its key.")
      context.note('To shut them out for certain, make a new list with a new key ("skep key new").')
    },
  }),
  command({
    name: 'access grantees',
    args: 'HISTORY',
    summary: 'Print the public keys on a list of yours',
    flags: FLAGS,
    async run(context, [history = ''], flags) {
      const grantees = await withList(context, history, flags, (list) => list.grantees({ signal: context.signal }))
      for (const publicKey of grantees) await context.print(publicKey, { publicKey })
    },
  }),
  withNames(
    command({
      name: 'access protect',
      args: 'REFERENCE HISTORY',
      summary: 'Print the form of a reference that only you and the grantees of a list can open, in Skep or in Bee',
      details: [
        'Protect a reference from "skep up --encrypt".',
        'Whoever knows one reference in both forms can open all that the same version of the list protects.',
      ].join('\n'),
      flags: FLAGS,
      async run(context, [url = '', history = ''], flags) {
        const target = await parseWhole(url)
        const list = await withList(context, history, flags, async (list) => list)
        const publisher = toHex((await loadSigner(context, flags.bzzaccount)).publicKey)
        const [reference, access] = [list.protect(target), `${publisher}:${list.history}`]
        noteIfPlain(context, target)
        context.note(`Grantees read it with --access ${access}`)
        await context.print(reference, { reference, publisher, history: list.history, access })
      },
    }),
  ),
]

async function configOf(context: Context, flags: FlagValues<typeof FLAGS>): Promise<AccessListConfig> {
  return { store: await context.store(), publisher: await loadSigner(context, flags.bzzaccount) }
}

async function withList<T>(
  context: Context,
  history: string,
  flags: FlagValues<typeof FLAGS>,
  use: (list: AccessList) => Promise<T>,
): Promise<T> {
  const [{ AccessList }, config] = [await import('@skep/access/bee'), await configOf(context, flags)]
  return readingFromBee(context, flags.bee, async () =>
    use(await AccessList.open({ ...config, history }, { signal: context.signal })),
  )
}

async function printHistory(context: Context, { history, granteesReference }: AccessList): Promise<void> {
  const store = await context.store()
  // The older versions too, so that publishing this one hold sends a history that can be read.
  const { keepContent, manifestHold } = await import('@skep/manifest')
  await keepContent(store, [history], { hold: manifestHold(history), send: true, signal: context.signal })
  await store.flush()
  await context.print(history, { history, grantees: granteesReference })
}
