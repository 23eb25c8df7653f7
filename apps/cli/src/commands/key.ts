import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { createSigner, type KeySigner } from '@skep/secp256k1'
import { type Command, command, parseInteger, usageError } from '../command.js'
import type { Context } from '../context.js'
import { readPassword } from '../credentials.js'
import { nameOf, readText } from '../input.js'
import { DEFAULT_KEY, KEY_FLAGS, listKeys, loadSigner, parseKey, saveKey } from '../keys.js'

const PASSWORD_FLAGS = { password: { value: 'FILE', help: "A file with the keystore's password" } } as const

export const commands: Command[] = [
  command({
    name: 'key',
    summary: "Print your key's address, making the key if there is none",
    details:
      'Keys are files in the keys folder of --datadir. Back them up. One that writes on two devices at once forks its feeds.',
    flags: { ...KEY_FLAGS, public: { help: 'Print the compressed public key instead' } },
    async run(context, _, flags) {
      const about = describe(await loadSigner(context, flags.bzzaccount))
      await context.print(flags.public ? about.publicKey : about.address, about)
    },
  }),
  command({
    name: 'key list',
    summary: 'List the keys',
    async run(context) {
      for (const { name, signer } of await listKeys(context))
        await context.print(`${signer.address}  ${name}`, { name, ...describe(signer) })
    },
  }),
  command({
    name: 'key new',
    args: '[NAME]',
    summary: 'Make a key and print its address',
    run: (context, [name = DEFAULT_KEY]) => add(context, name, createSigner()),
  }),
  command({
    name: 'key import',
    args: 'FILE [NAME]',
    summary: 'Add a key from hex, an Ethereum keystore or a recovery phrase',
    flags: { ...PASSWORD_FLAGS, account: { value: 'N', help: 'Which account of a recovery phrase. Default: 0' } },
    async run(context, [file = '', name = DEFAULT_KEY], flags) {
      await add(context, name, await readKeyFile(context, file, flags))
    },
  }),
  command({
    name: 'key export',
    summary: 'Print a key as an Ethereum keystore',
    flags: { ...KEY_FLAGS, ...PASSWORD_FLAGS },
    async run(context, _, flags) {
      if (flags.password === undefined)
        throw new SkepError('USAGE', 'A keystore needs a password.', { fix: 'Give --password FILE.' })
      const { encryptKeystore } = await import('@skep/secp256k1/keystore')
      const [signer, password] = [
        await loadSigner(context, flags.bzzaccount),
        await readPassword(context, flags.password),
      ]
      await context.write(`${await encryptKeystore(signer.privateKey, password, { signal: context.signal })}\n`)
    },
  }),
]

async function readKeyFile(
  context: Context,
  file: string,
  flags: { password?: string; account?: string },
): Promise<KeySigner> {
  const text = (await readText(context, file)).trim()
  if (/\s/.test(text) && !text.includes('{')) {
    const { HDWallet } = await import('@skep/secp256k1/hd')
    return (await HDWallet.fromMnemonic(text)).account(parseInteger('--account', flags.account) ?? 0)
  }
  if (flags.account !== undefined)
    throw usageError(`--account is for a recovery phrase, which ${file} is not.`, 'key import')
  if (/^[^{]+$/.test(text)) return parseKey(text, file)
  if (!text.startsWith('{')) {
    throw new SkepError('MALFORMED', `${nameOf(file)} is not a key in hex, a keystore or a recovery phrase.`, {
      fix: 'Put one of those in it, with nothing around it.',
    })
  }
  if (flags.password === undefined) throw usageError(`${file} is a keystore, so --password is needed.`, 'key import')
  const { decryptKeystore } = await import('@skep/secp256k1/keystore')
  return decryptKeystore(text, await readPassword(context, flags.password), { signal: context.signal })
}

async function add(context: Context, name: string, signer: KeySigner): Promise<void> {
  await saveKey(context, name, signer)
  await context.print(signer.address, { name, ...describe(signer) })
}

function describe({ address, publicKey }: KeySigner): { address: string; publicKey: string } {
  return { address, publicKey: toHex(publicKey) }
}
