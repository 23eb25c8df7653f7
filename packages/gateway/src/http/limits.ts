import { checkInteger, invalidArgument } from '@skep/errors/internal'

/** The most that a gateway takes from its callers. */
export interface GatewayLimits {
  /** Bytes in the body of one request. 64 GiB by default. */
  bodySize: number
  /** Parts or tar members in one upload. 100,000 by default. */
  parts: number
  /** Milliseconds for which a connection may be silent in the middle of a request. 120,000 by default. */
  idleTime: number
  /** How many finished uploads keep their tags. Older tags are deleted. 4,096 by default. */
  tags: number
}

const DEFAULTS: GatewayLimits = { bodySize: 64 * 2 ** 30, parts: 100_000, idleTime: 120_000, tags: 4096 }

export function toLimits(given: Partial<GatewayLimits> = {}): GatewayLimits {
  const limits = { ...DEFAULTS }
  for (const [name, value] of Object.entries(given)) {
    if (!(name in DEFAULTS)) throw invalidArgument('A limit', `one of ${Object.keys(DEFAULTS).join(', ')}`, name)
    if (value !== undefined) limits[name as keyof GatewayLimits] = checkInteger(`limits.${name}`, value, { min: 1 })
  }
  return limits
}
