/** A module of its own, so that loading it on demand brings no other cipher along. */
export { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
