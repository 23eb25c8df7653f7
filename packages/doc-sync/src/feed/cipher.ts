import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { deriveKey } from '@skep/blobs'
import { concatBytes, type HexInput, randomBytes } from '@skep/hex'

export const NONCE_SIZE = 24

/** For what a device keeps of a document outside its feeds: random bytes, then the content, sealed if there is a secret. */
export class LocalCipher {
  readonly #key: Uint8Array | undefined

  constructor(secret: HexInput | undefined, purpose: string) {
    this.#key = secret === undefined ? undefined : deriveKey(secret, purpose)
  }

  seal(content: Uint8Array): Uint8Array {
    const nonce = randomBytes(NONCE_SIZE)
    return concatBytes([nonce, this.#key ? xchacha20poly1305(this.#key, nonce).encrypt(content) : content])
  }

  open(stored: Uint8Array): Uint8Array {
    const [nonce, content] = [stored.subarray(0, NONCE_SIZE), stored.subarray(NONCE_SIZE)]
    return this.#key ? xchacha20poly1305(this.#key, nonce).decrypt(content) : content
  }
}
