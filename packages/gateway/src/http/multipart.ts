/**
 * A multipart reader that is pulled, and so holds one network read at a time. The usual libraries rewrite a part's
 * Content-Type or make one up, and a manifest's reference depends on that header exactly as it was sent.
 */
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'

export interface BodyPart {
  /** By their names in lower case. */
  headers: Map<string, string>
  /** Good until the next part is asked for. */
  content: AsyncIterable<Uint8Array>
}

const LARGEST_HEADERS = 16_384
const BLANK_LINE = /* @__PURE__ */ Buffer.from('\r\n\r\n')

export async function* readMultipart(body: AsyncIterable<Uint8Array>, boundary: string): AsyncGenerator<BodyPart> {
  const source = body[Symbol.asyncIterator]()
  const delimiter = Buffer.from(`\r\n--${boundary}`)
  // With this, the first boundary looks like all the others.
  let buffer = Buffer.from('\r\n')
  let inContent = true

  async function fill(): Promise<void> {
    const { done, value } = await source.next()
    if (done) throw new SkepError('MALFORMED', 'The multipart body ends before its closing boundary.')
    buffer = Buffer.concat([buffer, value])
  }
  function take(length: number): Buffer {
    const taken = buffer.subarray(0, length)
    buffer = buffer.subarray(length)
    return taken
  }
  /** Where the content ends, or else how much of the buffer is content for certain. */
  function scan(): { length: number; isEnd: boolean } {
    for (let at = buffer.indexOf(delimiter); at >= 0; at = buffer.indexOf(delimiter, at + 1)) {
      const after = buffer.toString('latin1', at + delimiter.length, at + delimiter.length + 2)
      if (after.length < 2) return { length: at, isEnd: false }
      if (/^(--|[ \t\r])/.test(after)) return { length: at, isEnd: true }
    }
    return { length: Math.max(0, buffer.length - delimiter.length), isEnd: false }
  }
  async function* content(): AsyncGenerator<Uint8Array> {
    while (inContent) {
      const { length, isEnd } = scan()
      inContent = !isEnd
      if (length > 0) yield take(length)
      else if (!isEnd) await fill()
    }
  }

  try {
    for (;;) {
      for await (const _unread of content());
      take(delimiter.length)
      if (buffer.toString('latin1', 0, 2) === '--') break
      while (!buffer.includes(BLANK_LINE) && buffer.length <= LARGEST_HEADERS) await fill()
      const end = buffer.indexOf(BLANK_LINE)
      checkLimit("size of a part's headers", end < 0 ? buffer.length : end, LARGEST_HEADERS)
      inContent = true
      yield { headers: parseHeaders(take(end + BLANK_LINE.length).toString()), content: content() }
    }
    while (!(await source.next()).done);
  } finally {
    await source.return?.()
  }
}

/** A parameter of a header such as Content-Type or Content-Disposition. `name*=UTF-8''…` comes before `name=…`. */
export function headerParameter(header: string, name: string): string | undefined {
  const found = new Map<string, string>()
  for (const [, key = '', quoted, bare = ''] of header.matchAll(/;\s*([\w*-]+)=(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g)) {
    found.set(key.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare)
  }
  const encoded = /^utf-8'[^']*'(.*)/i.exec(found.get(`${name}*`) ?? '')?.[1]
  try {
    return encoded === undefined ? found.get(name) : decodeURIComponent(encoded)
  } catch (cause) {
    throw new SkepError('MALFORMED', `The ${name} in a header is not percent-encoded UTF-8.`, { cause })
  }
}

function parseHeaders(text: string): Map<string, string> {
  const fields = text.split('\r\n').map((line) => /^([\w-]+):(.*)$/s.exec(line))
  return new Map(fields.flatMap((field) => (field ? [[String(field[1]).toLowerCase(), String(field[2]).trim()]] : [])))
}
