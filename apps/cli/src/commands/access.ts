import type { Grant } from '@skep/access'
import { messageOf, SkepError } from '@skep/errors'
import { decompressPublicKey } from '@skep/secp256k1'
import { withNames } from '../api/commands.js'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { readPassword, readPasswords } from '../credentials.js'
import { readLines } from '../input.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'

const DETAILS = 'Protect a reference from "skep up --encrypt". Grantees get their public key from "skep key --public".'

export const commands: Command[] = [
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
      'grant-keys': { value: 'FILE', help: 'A file with a public key on each line' },
      'grant-key': { value: 'PUBLIC_KEY', multiple: true, help: 'One more public key' },
      password: { value: 'FILE', help: 'A file with a password on each line' },
      ...KEY_FLAGS,
    },
    async run(context, [reference = ''], flags) {
      const { 'grant-keys': list, 'grant-key': keys = [], password } = flags
      const listed = list === undefined ? [] : await readLines(context, list)
      const grantees = [
        ...keys.map((key) => parsePublicKey(key, '--grant-key')),
        ...listed.map((key, i) => parsePublicKey(key, `Key ${i + 1} in ${list}`)),
      ]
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

async function grant(context: Context, url: string, whom: Grant): Promise<void> {
  const [{ protect }, { parseBzzUrl }] = await Promise.all([import('@skep/access'), import('@skep/manifest')])
  const { reference: target, path } = parseBzzUrl(url)
  if (path !== '') throw usageError('Only a whole reference can be protected, not a path in it.', 'access')
  const store = await context.store()
  const reference = await protect(store, target, whom, { signal: context.signal })
  await store.flush()
  if (target.length === 64) context.note('The content is not encrypted, so whoever stores its chunks can read it.')
  await context.print(reference, { reference })
}

function parsePublicKey(text: string, name: string): Uint8Array {
  try {
    return decompressPublicKey(text)
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', `${name} is not a public key. ${messageOf(cause)}`, { cause })
  }
}
