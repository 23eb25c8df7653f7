/** The history of one object as text: a line of `timestamp,hash` for each version. */
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeTextFile, isHex, normalizeHex } from '@skep/hex'

export interface CsvLine {
  timestamp: number
  hash: string
}

const TIMESTAMP_DIGITS = 16
const MOST_LINES = 100_000
const LARGEST_CSV = 32 << 20

export function formatCsv(lines: readonly CsvLine[]): string {
  return lines.map(({ timestamp, hash }) => `${String(timestamp).padStart(TIMESTAMP_DIGITS, '0')},${hash}\n`).join('')
}

/**
 * Also reads what a spreadsheet makes of it: a header, quotes, other separators, and timestamps without their zeros.
 * Neither field can have a separator in it, so no general CSV parser is needed.
 * @throws {@link SkepError} `MALFORMED`, with `details.line`.
 */
export function parseCsv(csv: string | Uint8Array, name = 'the CSV'): (CsvLine & { line: number })[] {
  if (typeof csv !== 'string' && !(csv instanceof Uint8Array)) throw invalidArgument('csv', 'text or bytes', csv)
  checkLimit("size of a version map's CSV", csv.length, LARGEST_CSV)
  const text = typeof csv === 'string' ? csv : decodeTextFile(csv, 'The CSV')
  const lines: (CsvLine & { line: number })[] = []
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    const fields = fieldsOf(line)
    if (fields.length === 0 || (lines.length === 0 && isHeading(line, fields))) continue
    const problem = problemWith(fields)
    if (problem !== undefined) {
      throw new SkepError('MALFORMED', `Line ${i + 1} of ${name} ${problem}.`, {
        fix: 'Each line must be "timestamp,hash". Nothing was imported.',
        details: { line: i + 1 },
      })
    }
    lines.push({ timestamp: Number(fields[0]), hash: normalizeHex(fields[1] as string), line: i + 1 })
    checkLimit("number of versions in a version map's CSV", lines.length, MOST_LINES)
  }
  return lines
}

/** Trimming takes a byte-order mark off too. */
function fieldsOf(line: string): string[] {
  const fields = line.split(/[,;\t|]/).map((field) => field.trim().replace(/^"(.*)"$/, '$1'))
  return fields.slice(0, fields.findLastIndex((field) => field !== '') + 1)
}

function isHeading(line: string, [first = '', second = '']: readonly string[]): boolean {
  return /^sep=.$/.test(line.trim()) || (/time/i.test(first) && /hash/i.test(second))
}

function problemWith(fields: readonly string[]): string | undefined {
  const [timestamp = '', hash = ''] = fields
  if (/^[\d.,]+e\+?\d+$/i.test(timestamp))
    return `has the timestamp ${quote(timestamp)}, which a spreadsheet has rounded: format that column as text`
  if (fields.length !== 2) return `has ${fields.length} ${fields.length === 1 ? 'field' : 'fields'}, not 2`
  if (!/^\d{1,16}$/.test(timestamp) || !Number.isSafeInteger(Number(timestamp)))
    return `has the timestamp ${quote(timestamp)}, which is not a whole number of milliseconds since 1970`
  return isHex(hash, 32) ? undefined : `has the hash ${quote(hash)}, which is not 64 hex digits`
}

function quote(field: string): string {
  return JSON.stringify(field.length > 70 ? `${field.slice(0, 70)}…` : field)
}
