import { SkepError, unsupportedVersion } from '@skep/errors'
import { concatBytes, randomBytes } from '@skep/hex'
import type { LogKey } from './keyring.js'
import { OnDemand } from './on-demand.js'

export const cipher: OnDemand<typeof import('./cipher.js')> = /* @__PURE__ */ new OnDemand(() => import('./cipher.js'))

const VERSION = 1
const NONCE_SIZE = 24

/** `version ‖ nonce ‖ XChaCha20-Poly1305`. The update's signature already ties it to its feed and index. */
export function fixedKey(key: Uint8Array): LogKey {
  // A page fetches it now, while it is online. A failure shows at the first read or write.
  cipher.load().catch(() => {})
  return {
    async prepare() {
      await cipher.load()
    },
    seal(payload, chunks) {
      const nonce = randomBytes(NONCE_SIZE)
      const sealed = (cipher.loaded as NonNullable<typeof cipher.loaded>).xchacha20poly1305(key, nonce).encrypt(payload)
      return { content: concatBytes([Uint8Array.of(VERSION), nonce, sealed]), chunks }
    },
    async open(sealed) {
      if (sealed[0] !== VERSION) throw unsupportedVersion('private update', sealed[0], VERSION)
      const { xchacha20poly1305 } = cipher.loaded ?? (await cipher.load())
      try {
        return xchacha20poly1305(key, sealed.subarray(1, 1 + NONCE_SIZE)).decrypt(sealed.subarray(1 + NONCE_SIZE))
      } catch (cause) {
        throw new SkepError('MALFORMED', 'It does not open with the secret.', { cause })
      }
    },
  }
}
