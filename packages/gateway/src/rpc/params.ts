/** Methods, and the readers of their positional parameters. */
import { messageOf } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, isHex } from '@skep/hex'
import { CODES, RpcError } from './errors.js'

/** `signal` aborts when the connection ends. */
export type Method = (params: readonly unknown[], signal: AbortSignal) => unknown
export type Methods = Record<string, Method>

type Reader<T> = (value: unknown) => T

/** `run` gets what each of `readers` makes of its parameter, and then the signal. */
export function method<const Args extends unknown[]>(
  readers: { [I in keyof Args]: Reader<Args[I]> },
  run: (...args: [...Args, AbortSignal]) => unknown,
): Method {
  return (params, signal) => {
    if (params.length > readers.length) {
      throw new RpcError(CODES.params, `too many arguments, want at most ${readers.length}`)
    }
    const args = readers.map((read, i) => {
      try {
        return read(params[i])
      } catch (cause) {
        if (i >= params.length) throw new RpcError(CODES.params, `missing value for required argument ${i}`)
        throw new RpcError(CODES.params, `invalid argument ${i}: ${messageOf(cause)}`, { cause })
      }
    })
    return run(...(args as Args), signal)
  }
}

export function text(value: unknown): string {
  if (typeof value === 'string') return value
  throw invalidArgument('It', 'a string', value)
}

export function flag(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  throw invalidArgument('It', 'true or false', value)
}

export function bytes(value: unknown): Uint8Array {
  return fromHex(text(value), { name: 'It' })
}

export function topic(value: unknown): Uint8Array {
  return fromHex(text(value), { name: 'A topic', length: [4, 32] })
}

/** Hex, as Swarm's manual has it, or base64 or an array of bytes, as Swarm takes it. Errors never quote it. */
export function secret(value: unknown): Uint8Array {
  if (Array.isArray(value) && value.every((byte) => typeof byte === 'number' && byte === (byte & 255)))
    return Uint8Array.from(value)
  if (typeof value === 'string') {
    if (isHex(value) && (/^0x/i.test(value) || value.length === 64)) return fromHex(value)
    if (/^[a-z\d+/]*={0,2}$/i.test(value) && value.length % 4 === 0) return Buffer.from(value, 'base64')
  }
  throw new Error('A symmetric key must be hex, base64 or an array of bytes.')
}
