/** WebCrypto and compression run on other threads, in real time. Here they take no virtual time, and end in a fixed order. */
import { deflateSync, inflateSync } from 'node:zlib'

type Call = (...args: unknown[]) => Promise<unknown>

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
