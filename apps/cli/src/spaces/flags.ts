/** The flags by which commands reach a space and its other members. */
import { SkepError } from '@skep/errors'

export const REACH_FLAGS = {
  node: { value: 'ADDRESS', help: 'Sync with this node while the command runs. Default: $SKEP_NODE' },
} as const

export const SPACE_FLAGS: typeof REACH_FLAGS & { space: { value: string; help: string } } = {
  space: { value: 'SPACE', help: 'The name or id of the space that it is in. See "skep space list"' },
  ...REACH_FLAGS,
}

const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

/** Reads a length of time, and gives milliseconds. */
export function parseDuration(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const [, count, unit = ''] = /^(\d{1,6}) ?([smhd])$/.exec(text.trim()) ?? []
  const duration = Number(count) * (UNITS[unit] ?? Number.NaN)
  if (duration > 0) return duration
  throw new SkepError('USAGE', `${name} must be like 30s, 15m, 12h or 7d, but is ${JSON.stringify(text)}.`)
}

export function parseRole(text: string): 'admin' | 'writer' | 'reader' {
  const role = (['admin', 'writer', 'reader'] as const).find((role) => role === text.toLowerCase())
  if (role) return role
  throw new SkepError('USAGE', `The role must be admin, writer or reader, but is ${JSON.stringify(text)}.`)
}
