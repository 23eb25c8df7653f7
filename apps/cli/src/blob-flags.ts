import type { Format } from '@skep/blobs'
import { SkepError } from '@skep/errors'

export const FORMAT_FLAGS = {
  format: { value: 'FORMAT', help: 'Whose format to write: bee (the default) or swarm-0.5' },
} as const

export function parseFormat(format = 'bee'): Format {
  if (format === 'bee' || format === 'swarm-0.5') return format
  throw new SkepError('USAGE', `--format must be bee or swarm-0.5, but is ${JSON.stringify(format)}.`)
}
