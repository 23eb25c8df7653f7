/** WebCrypto and compression run on other threads, in real time. Here they take no virtual time, and end in a fixed order. */
import { createPrivateKey, createPublicKey } from 'node:crypto'
import { deflateSync, inflateSync } from 'node:zlib'

type Call = (...args: unknown[]) => Promise<unknown>

/** What comes before the 32 bytes of an X25519 key in PKCS #8 (RFC 8410). */
const PKCS8_HEADER = Buffer.from('302e020100300506032b656e04220420', 'hex')

export interface Background {
  /** Lets the oldest call end. Resolves to false if none is under way. */
  finishOne(): Promise<boolean>
  restore(): void
}

export function tameBackground(): Background {
  const waiting: (() => Promise<unknown>)[] = []
  const subtle = crypto.subtle as unknown as Record<string, Call>
  const names = Object.keys(Object.getPrototypeOf(subtle))
  for (const name of names) {
    const call = subtle[name] as Call
    subtle[name] = (...args) => {
      const outcome = call.apply(subtle, args)
      outcome.catch(() => {})
      return new Promise((resolve, reject) => waiting.push(() => outcome.then(resolve, reject)))
    }
  }
  const generateAny = subtle.generateKey as Call
  // A key that signs broadcasts decides nothing in a run, so it need not come from the seed.
  subtle.generateKey = (...args) =>
    (args[0] as Algorithm).name === 'ECDSA' ? generateAny.apply(subtle, args) : (generateKey as Call)(...args)
  const streams = { CompressionStream, DecompressionStream }
  Object.assign(globalThis, { CompressionStream: streamOf(deflateSync), DecompressionStream: streamOf(inflateSync) })
  return {
    async finishOne() {
      const finish = waiting.shift()
      await finish?.()
      return finish !== undefined
    },
    restore() {
      for (const name of names) delete subtle[name]
      Object.assign(globalThis, streams)
    },
  }
}

/** WebCrypto's own would not take its bytes from the seed. */
async function generateKey(algorithm: { name: string }, extractable: boolean, usages: ['deriveBits']): Promise<object> {
  if (algorithm.name !== 'X25519') throw new Error(`The simulation cannot make keys for ${algorithm.name}.`)
  const key = Buffer.concat([PKCS8_HEADER, crypto.getRandomValues(new Uint8Array(32))])
  const spki = createPublicKey(createPrivateKey({ key, format: 'der', type: 'pkcs8' })).export({
    format: 'der',
    type: 'spki',
  })
  const [privateKey, publicKey] = await Promise.all([
    crypto.subtle.importKey('pkcs8', key, algorithm, extractable, usages),
    crypto.subtle.importKey('spki', spki, algorithm, true, []),
  ])
  return { privateKey, publicKey }
}

function streamOf(convert: (bytes: Uint8Array) => Uint8Array): new () => TransformStream<Uint8Array, Uint8Array> {
  return class extends TransformStream<Uint8Array, Uint8Array> {
    constructor() {
      const pieces: Uint8Array[] = []
      super({
        transform: (piece) => void pieces.push(piece),
        flush: (output) => output.enqueue(convert(Buffer.concat(pieces))),
      })
    }
  }
}
