import type { Format, Redundancy } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { parseInteger } from './command.js'

export const FORMAT_FLAGS = {
  format: { value: 'FORMAT', help: 'Whose format to write: bee (the default) or swarm-0.5' },
} as const

export const REDUNDANCY_FLAGS = {
  redundancy: {
    value: 'LEVEL',
    help: "Bee's erasure coding, 0 to 4, which changes the reference. Default: 0; Bee 2.8.1 has 1",
  },
} as const

export function parseFormat(format = 'bee'): Format {
  if (format === 'bee' || format === 'swarm-0.5') return format
  throw new SkepError('USAGE', `--format must be bee or swarm-0.5, but is ${JSON.stringify(format)}.`)
}

export function parseLevel(text: string | undefined): number {
  const level = parseInteger('--redundancy', text) ?? 0
  if (level <= 4) return level
  throw new SkepError('USAGE', `--redundancy is a level from 0 to 4, not ${level}.`)
}

/** The erasure code is loaded only where it is asked for. */
export async function parseRedundancy(
  text: string | undefined,
  format: Format = 'bee',
): Promise<Redundancy | undefined> {
  const level = parseLevel(text)
  if (level === 0) return undefined
  if (format === 'bee') return (await import('@skep/blobs/erasure')).erasureCoding(level)
  throw new SkepError('USAGE', "--redundancy is for Bee's format. Swarm 0.5 has no erasure coding.")
}
