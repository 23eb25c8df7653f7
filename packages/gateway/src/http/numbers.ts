import { invalidArgument } from '@skep/errors/internal'

/** A whole number in a URL or a header. An empty one counts as missing. */
export function parseCount(name: string, text: string | undefined): number | undefined {
  if (text === undefined || text === '') return undefined
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw invalidArgument(name, 'a whole number', text)
}
