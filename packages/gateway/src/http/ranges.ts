import { HttpError } from './errors.js'

export interface Range {
  offset: number
  length: number
}

const MOST_RANGES = 16

/**
 * The ranges that a `Range` header asks for, or `undefined` where the whole is to be sent: for a header that cannot be
 * read, and for one that asks for too many ranges or for more than the whole.
 * @throws {@link HttpError} 416 if no range has a byte of the content.
 */
export function parseRanges(header: string | undefined, size: number): Range[] | undefined {
  const specs = /^bytes=(.+)/i.exec(header ?? '')?.[1]?.split(',')
  if (specs === undefined || specs.length > MOST_RANGES || size === 0) return undefined
  const ranges: Range[] = []
  for (const spec of specs) {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(spec.trim()) ?? []
    if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined
    const offset = first ? Number(first) : Math.max(0, size - Number(last))
    const end = first && last ? Math.min(size, Number(last) + 1) : size
    if (offset < end) ranges.push({ offset, length: end - offset })
  }
  if (ranges.length === 0) {
    throw new HttpError(416, `The range is outside the content's ${size} bytes.`, {
      'Content-Range': `bytes */${size}`,
    })
  }
  return ranges.reduce((sum, { length }) => sum + length, 0) > size ? undefined : ranges
}

export function contentRange({ offset, length }: Range, size: number): string {
  return `bytes ${offset}-${offset + length - 1}/${size}`
}
