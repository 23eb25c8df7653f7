import { HARDENED_OFFSET, HDKey } from '@scure/bip32'
import { mnemonicToSeedSync } from '@scure/bip39'
import { SkepError } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { type MnemonicOptions, parseMnemonic } from './mnemonic.js'
import { invalidSecret, parseSecret } from './secrets.js'
import { createSigner, type KeySigner } from './signer.js'

export { createMnemonic, type MnemonicOptions, parseMnemonic } from './mnemonic.js'

/** Where Ethereum wallets keep their accounts (BIP-44). */
const ACCOUNTS_PATH = "m/44'/60'/0'/0"
/** BIP-32 stores the depth in one byte. */
const MAX_DEPTH = 255

/** Any number of keys from one secret (BIP-32). Logging or serialising a wallet shows nothing of it. */
export class HDWallet {
  readonly #root: HDKey
  #accounts: HDKey | undefined

  private constructor(seed: Uint8Array) {
    this.#root = HDKey.fromMasterSeed(seed)
  }

  /**
   * Opens the wallet of a recovery phrase, read as {@link parseMnemonic} reads it.
   * Each `passphrase` gives a different, valid wallet, so a mistyped one cannot be detected.
   * @throws {@link SkepError} `INVALID_MNEMONIC`
   */
  static fromMnemonic(
    mnemonic: string | Uint8Array,
    options: MnemonicOptions & { passphrase?: string } = {},
  ): HDWallet {
    const { passphrase = '' } = options
    if (typeof passphrase !== 'string') throw invalidSecret('The passphrase', 'text', passphrase)
    return new HDWallet(mnemonicToSeedSync(parseMnemonic(mnemonic, options), passphrase))
  }

  /** Opens the wallet of a BIP-32 seed of 16 to 64 bytes. */
  static fromSeed(seed: HexInput): HDWallet {
    const bytes = parseSecret(seed, { name: 'The seed' })
    if (bytes.length < 16 || bytes.length > 64) throw invalidArgument('The seed', '16 to 64 bytes', bytes)
    return new HDWallet(bytes)
  }

  /** The signer at Ethereum's default path, `m/44'/60'/0'/0/index`. */
  account(index = 0): KeySigner {
    checkInteger('The account index', index, { max: HARDENED_OFFSET - 1 })
    this.#accounts ??= this.#descend(ACCOUNTS_PATH)
    return signerOf(this.#accounts.deriveChild(index))
  }

  /** The signer at a path such as `m/44'/60'/1'/0/0`. A hardened step ends in `'`, `’` or `h`. */
  derive(path: string): KeySigner {
    return signerOf(this.#descend(path))
  }

  #descend(path: string): HDKey {
    return parsePath(path).reduce((key, index) => key.deriveChild(index), this.#root)
  }
}

function signerOf(key: HDKey): KeySigner {
  // Every key below a seed has its private half.
  return createSigner(key.privateKey as Uint8Array)
}

/** Errors do not quote the path, in case a phrase was passed in its place. */
function parsePath(path: string): number[] {
  if (typeof path !== 'string') throw invalidSecret('The derivation path', 'text', path)
  const fix = `Write it like ${ACCOUNTS_PATH}/0.`
  const [root, ...steps] = path.trim().split('/')
  if (root !== 'm') throw new SkepError('INVALID_ARGUMENT', 'The derivation path does not start with "m/".', { fix })
  checkLimit('derivation path depth', steps.length, MAX_DEPTH)
  return steps.map((step, at) => {
    const [, digits, hardened] = /^(\d+)(['’hH])?$/.exec(step) ?? []
    const index = Number(digits)
    if (index < HARDENED_OFFSET) return hardened ? index + HARDENED_OFFSET : index
    const problem = `Step ${at + 1} of the derivation path is not a number from 0 to ${HARDENED_OFFSET - 1}.`
    throw new SkepError('INVALID_ARGUMENT', problem, { fix })
  })
}
