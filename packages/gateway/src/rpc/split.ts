import { checkLimit } from '@skep/errors/internal'
import { CODES, RpcError } from './errors.js'

/** Cuts text into the JSON objects and arrays in it. Clients of an IPC socket need put nothing between them. */
export async function* splitJson(pieces: AsyncIterable<string>, limit: number): AsyncGenerator<string> {
  let held = ''
  let depth = 0
  let isQuoted = false
  let isEscaped = false
  const checkSize = (size: number): void => checkLimit('size of a JSON-RPC request', size, limit)
  for await (const piece of pieces) {
    let start = 0
    for (let at = 0; at < piece.length; at++) {
      const char = piece[at] as string
      if (isEscaped) isEscaped = false
      else if (isQuoted) [isEscaped, isQuoted] = [char === '\\', char !== '"']
      else if (char === '{' || char === '[') depth++
      else if (depth === 0) {
        // Past anything but white space, there is no telling where the next request begins.
        if (char.trim() !== '') throw new RpcError(CODES.parse, 'parse error')
        start = at + 1
      } else if (char === '"') isQuoted = true
      else if ((char === '}' || char === ']') && --depth === 0) {
        checkSize(held.length + at + 1 - start)
        yield held + piece.slice(start, at + 1)
        held = ''
        start = at + 1
      }
    }
    held += piece.slice(start)
    checkSize(held.length)
  }
  if (held !== '') yield held
}
