import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** For `test.skipIf(!available(…))`. CI sets `SKEP_REQUIRE_ALL`, which turns the skip into a failure. */
export function available(what: string, present: boolean): boolean {
  if (!present && process.env.SKEP_REQUIRE_ALL) throw new Error(`${what} is missing, and SKEP_REQUIRE_ALL is set.`)
  return present
}

/** The slowest tests run in CI and on request, and so do the longer runs of those that repeat with other seeds. */
export const SLOW_TESTS: boolean = Boolean(process.env.SKEP_REQUIRE_ALL)

/** Whether `SKEP_VECTORS` names the folder of expected values for Swarm's formats. */
export function hasVectors(): boolean {
  return available('The SKEP_VECTORS folder', existsSync(process.env.SKEP_VECTORS ?? ''))
}

/** Reads a file such as `bee/soc.json`. Call it inside a test: a skipped `describe` still runs its body. */
export function readVectors(path: string): unknown {
  return JSON.parse(readFileSync(join(process.env.SKEP_VECTORS ?? '', path), 'utf8'))
}
