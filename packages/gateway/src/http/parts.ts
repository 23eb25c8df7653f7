/** The files in the body of an upload, one at a time. */
import { Readable } from 'node:stream'
import { CONTENT_TYPE_RECORD } from '@skep/client/internal'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { extract } from 'tar-stream'
import { streamBody } from './body.js'
import type { GatewayLimits } from './limits.js'
import { headerParameter, readMultipart } from './multipart.js'
import type { Exchange } from './routes.js'

export interface Part {
  /** Relative, with no `.` or `..` in it. It may be empty. */
  path: string
  /** Missing for a file. The others have no content: `special` is a device or a pipe. */
  kind?: 'hard link' | 'symlink' | 'special'
  /** The path of an earlier part for a hard link, and the text of a symbolic one. */
  target?: string
  /** Only where the client named one. */
  contentType: string | undefined
  mode?: number
  mtime?: number
  /** Good until the next part is asked for. */
  content: AsyncIterable<Uint8Array>
}

/** The type of the request's body, without parameters. */
export function mediaType(exchange: Exchange): string {
  return (exchange.req.header('content-type') ?? '').replace(/;.*/, '').trim().toLowerCase()
}

/** The members of a tar archive, but for its folders. */
export async function* tarParts(exchange: Exchange, limits: GatewayLimits): AsyncGenerator<Part> {
  const archive = extract()
  const body = Readable.from(streamBody(exchange, limits.bodySize), { objectMode: false })
  body.on('error', (error) => archive.destroy(error)).pipe(archive as unknown as NodeJS.WritableStream)
  async function* checked<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
    try {
      yield* items
    } catch (cause) {
      const error = body.errored ?? cause
      if (isSkepError(error)) throw error
      throw new SkepError('MALFORMED', `The body is not a whole tar archive (${messageOf(error)}).`, { cause })
    }
  }

  let count = 0
  try {
    for await (const member of checked(archive)) {
      checkLimit('count of parts in an upload', ++count, limits.parts)
      const { name, type, size, mode = 0, mtime, linkname } = member.header
      const pax = (member.header.pax ?? {}) as Record<string, string>
      // tar-stream never ends the content of a member whose size is not a number, or of a folder that has a size.
      if (!Number.isSafeInteger(size) || (size as number) < 0)
        throw new SkepError('MALFORMED', `Member ${count} of the tar archive has no valid size.`)
      if (type === 'directory') continue
      const content = checked(member as AsyncIterable<Uint8Array>)
      // tar-stream gives no type for GNU's sparse files, and takes the map of holes in a PAX one for content.
      if ((!type && size) || Object.keys(pax).some((key) => key.startsWith('GNU.sparse.'))) {
        const problem = `${JSON.stringify(pax['GNU.sparse.name'] ?? name)} is a sparse file, or of a kind of tar member that cannot be read.`
        throw new SkepError('MALFORMED', problem, {
          fix: 'Make the archive without --sparse and --listed-incremental.',
        })
      }
      const contentType = pax[CONTENT_TYPE_RECORD] || undefined
      const part = { path: cleanPath(name), contentType, mode: mode & 0o7777, mtime: mtime?.getTime(), content }
      if (type === 'file' || type === 'contiguous-file') yield part
      else if (type === 'link') yield { ...part, kind: 'hard link', target: cleanPath(linkname ?? '') }
      else if (type === 'symlink') yield { ...part, kind: 'symlink', target: linkname ?? '' }
      else yield { ...part, kind: 'special' }
      for await (const _unread of content);
    }
  } finally {
    body.destroy()
  }
}

/** The parts of a `multipart/form-data` body, each under its `filename`, or else its `name`. */
export async function* formParts(exchange: Exchange, limits: GatewayLimits): AsyncGenerator<Part> {
  const type = exchange.req.header('content-type') ?? ''
  const boundary = headerParameter(type, 'boundary')
  if (!boundary || boundary.length > 200) throw invalidArgument('The Content-Type', 'one with a boundary', type)
  let count = 0
  for await (const { headers, content } of readMultipart(streamBody(exchange, limits.bodySize), boundary)) {
    checkLimit('count of parts in an upload', ++count, limits.parts)
    const disposition = headers.get('content-disposition') ?? ''
    const name = headerParameter(disposition, 'filename') || headerParameter(disposition, 'name') || ''
    yield { path: cleanPath(name), contentType: headers.get('content-type'), content }
  }
}

/** Drops empty and `.` segments. A path that climbs is refused, since it would also climb out of a download's folder. */
export function cleanPath(path: string): string {
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.')
  if (segments.includes('..') || path.includes('\0')) throw invalidArgument('A path', 'one without ".." or NUL', path)
  return segments.join('/')
}
