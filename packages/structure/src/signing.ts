/** A signer may be a wallet, whose prompt stays open for as long as its user likes. */
import { SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import { parseUser, type Signer } from '@skep/secp256k1'
import { isLocalSigner } from '@skep/secp256k1/internal'
import type { Scope } from './scope.js'

const wallets = /* @__PURE__ */ new WeakMap<Signer, number>()
let walletCount = 0

/** The signer's address in the form in which addresses are compared. It must be `user`, if that is given. */
export function checkSigner(signer: Signer, user?: string): string {
  if (typeof signer?.sign !== 'function')
    throw invalidArgument('signer', 'a Signer, such as createSigner gives', typeof signer)
  const address = parseUser(signer.address)
  if (address === (user ?? address)) return address
  throw new SkepError(
    'NOT_AUTHORIZED',
    `The feed belongs to ${user}, but the signer has the key of ${signer.address}.`,
    {
      fix: "Write to a feed whose user is the signer's address.",
    },
  )
}

/** The same signer, whose signatures heed `signal` and the end of the scope, and a `timeout` if one is given. */
export function heeding(signer: Signer, scope: Scope, { signal, timeout = Infinity }: WaitOptions): Signer {
  if (isLocalSigner(signer)) return signer
  async function sign(message: Uint8Array): Promise<Uint8Array> {
    const life = scope.link(signal)
    const signing = withDeadline('a signature', { signal: life.signal, timeout }, async () => signer.sign(message))
    return signing.finally(() => life.abort())
  }
  return { address: signer.address, sign }
}

/** How a write waits for the one before it. Only behind a wallet can that take long enough for a timeout to count. */
export function turnOptions(signer: Signer, { signal, timeout }: WaitOptions): WaitOptions {
  return { signal, timeout: isLocalSigner(signer) ? undefined : timeout }
}

/** Each wallet queues on its own, so that its prompt holds up no other writer. The store lets one of them have the index. */
export function queueOf(signer: Signer, feed: string): string {
  if (isLocalSigner(signer)) return feed
  if (!wallets.has(signer)) wallets.set(signer, ++walletCount)
  return `${feed}/${wallets.get(signer)}`
}
