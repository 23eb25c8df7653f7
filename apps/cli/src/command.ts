import { SkepError } from '@skep/errors'
import type { Context } from './context.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** The command line is not one that `skep` understands. */
    USAGE: true
  }
}

/** A flag is a switch unless it names a `value`, such as `FILE`. */
export interface Flag {
  help: string
  value?: string
  /** Whether it may be given several times. */
  multiple?: true
  short?: string
}

export type Flags = Record<string, Flag>

export type FlagValues<F extends Flags> = {
  [Name in keyof F]?: F[Name] extends { multiple: true }
    ? string[]
    : F[Name] extends { value: string }
      ? string
      : boolean
}

export interface Command<F extends Flags = Flags> {
  /** One or more words, such as `timeline add`. The first is its verb: see `registry.ts`. */
  name: string
  /** As help shows them, such as `NAME [FILE]` or `PATH...`. Their number is checked against this. */
  args?: string
  summary: string
  /** Shown by `--help`, below the summary. */
  details?: string
  flags?: F
  /** Resolves to the exit code, or to nothing for 0. */
  // biome-ignore lint/suspicious/noConfusingVoidType: most commands return nothing
  run(context: Context, args: string[], flags: FlagValues<F>): Promise<number | void>
}

/** Gives `run` the types of its flags. */
export function command<const F extends Flags>(definition: Command<F>): Command {
  return definition as Command
}

export const GLOBAL_FLAGS = {
  datadir: { value: 'FOLDER', help: 'Where the store and the keys are. Default: $SKEP_DATADIR, or ~/.skep' },
  'store-password': { value: 'FILE', help: 'A file with the password that encrypts the store at rest' },
  json: { help: 'Print results, and errors, as JSON, one to a line' },
  help: { short: 'h', help: 'Show help' },
} as const

export function usageError(problem: string, name?: string): SkepError {
  return new SkepError('USAGE', problem, { fix: `See "skep ${name === undefined ? '' : `${name} `}--help".` })
}

/** Reads a flag or argument that must be a whole number. */
export function parseInteger(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  if (/^\d{1,15}$/.test(text)) return Number(text)
  throw new SkepError('USAGE', `${name} must be a whole number, but is ${JSON.stringify(text)}.`)
}

const TIME_UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

/** Reads a length of time, and gives milliseconds. */
export function parseDuration(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const [, count, unit = ''] = /^(\d{1,6}) ?([smhd])$/.exec(text.trim()) ?? []
  const duration = Number(count) * (TIME_UNITS[unit] ?? Number.NaN)
  if (duration > 0) return duration
  throw new SkepError('USAGE', `${name} must be like 30s, 15m, 12h or 7d, but is ${JSON.stringify(text)}.`)
}

/** Reads bytes, with or without a unit. */
export function parseSize(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const [, number, unit, binary] = /^(\d{1,15}(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? []
  const power = unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0
  const size = Math.floor(Number(number) * (binary ? 1024 : 1000) ** power)
  if (Number.isSafeInteger(size)) return size
  throw new SkepError('USAGE', `${name} must be a size such as 500MB or 2GiB, but is ${JSON.stringify(text)}.`)
}

/** Reads milliseconds since 1970, or an ISO 8601 date or time. Other forms of date are ambiguous, and refused. */
export function parseTime(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const time = /^\d+$/.test(text) ? Number(text) : parseIsoTime(text)
  if (Number.isSafeInteger(time)) return time
  throw new SkepError(
    'USAGE',
    `${name} must be like 2026-01-31 or 2026-01-31T09:30Z, or milliseconds since 1970, but is ${JSON.stringify(text)}.`,
  )
}

/** `Date.parse` alone takes February 30 for a day in March, and a time with no zone for one in a running node's zone. */
function parseIsoTime(text: string): number {
  const [, day, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? []
  const isDay = day !== undefined && new Date(day).toJSON()?.startsWith(day)
  return isDay ? Date.parse(`${day}T${clock}${zone}`) : Number.NaN
}
