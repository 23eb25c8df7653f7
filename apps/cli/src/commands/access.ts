import type { Grant } from '@skep/access'
import { GRANTEE_FLAGS, noteIfPlain, parsePublicKey, parseWhole, readGrantees } from '../access/arguments.js'
import { beeAccessCommands } from '../access/bee.js'
import { withNames } from '../api/commands.js'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { readPassword, readPasswords } from '../credentials.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'

const DETAILS =
  'This is Swarm 0.5\'s access control, which Bee does not read. Protect a reference from "skep up --encrypt". Grantees get their public key from "skep key --public".'

const swarmCommands: Command[] = [
  command({
    name: 'access new pass',
    args: 'REFERENCE',
    summary: 'Protect a reference with a password',
    details: DETAILS,
    flags: { password: { value: 'FILE', help: 'A file with the password on its first line' }, ...KEY_FLAGS },
    async run(context, [reference = ''], flags) {
      if (flags.password === undefined) throw usageError('--password is needed.', 'access new pass')
      await grant(context, reference, { type: 'pass', password: await readPassword(context, flags.password) })
    },
  }),
  command({
    name: 'access new pk',
    args: 'REFERENCE',
    summary: 'Protect a reference so that one key opens it',
    details: DETAILS,
    flags: { 'grant-key': { value: 'PUBLIC_KEY', help: "The grantee's public key" }, ...KEY_FLAGS },
    async run(context, [reference = ''], flags) {
      if (flags['grant-key'] === undefined) throw usageError('--grant-key is needed.', 'access new pk')
      const grantee = parsePublicKey(flags['grant-key'], '--grant-key')
      await grant(context, reference, { type: 'pk', grantee, publisher: await loadSigner(context, flags.bzzaccount) })
    },
  }),
  command({
    name: 'access new act',
    args: 'REFERENCE',
    summary: 'Protect a reference so that your key, and any of several keys and passwords, open it',
    details: DETAILS,
    flags: {
      ...GRANTEE_FLAGS,
      password: { value: 'FILE', help: 'A file with a password on each line' },
      ...KEY_FLAGS,
    },
    async run(context, [reference = ''], flags) {
      const { password } = flags
      const grantees = await readGrantees(context, flags)
      const passwords = password === undefined ? [] : await readPasswords(context, password)
      if (grantees.length + passwords.length === 0)
        throw usageError(
          'Nobody is granted access: give keys in --grant-keys, or passwords in --password.',
          'access new act',
        )
      const publisher = await loadSigner(context, flags.bzzaccount)
      await grant(context, reference, { type: 'act', publisher, grantees, passwords })
    },
  }),
].map((each) => withNames(each))

export const commands: Command[] = [...beeAccessCommands, ...swarmCommands]

async function grant(context: Context, url: string, whom: Grant): Promise<void> {
  const [{ protect }, target] = await Promise.all([import('@skep/access'), parseWhole(url)])
  const store = await context.store()
  const reference = await protect(store, target, whom, { signal: context.signal })
  await store.flush()
  noteIfPlain(context, target)
  await context.print(reference, { reference })
}
