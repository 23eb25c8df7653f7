/**
 * Lets a list or a timeline stand on Skep's log or on one of Erebos's. The code for the latter comes with
 * `epochValidator`, without which no store can hold such a feed, so an app that does not use it does not bundle it.
 */
import type { ChunkValidator } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type Format, Log, type LogConfig, Scope } from '@skep/structure'

/** The calls that both kinds of log have. */
export type AnyLog<T> = Pick<
  Log<T>,
  | ('user' | 'topic' | 'hold' | 'scope' | 'problems')
  | ('length' | 'revision' | 'get' | 'iterate' | 'follow' | 'track')
  | ('append' | 'signer' | 'forks' | 'resolveForks' | 'keepOffline' | 'drop' | 'close')
>

/** Erebos places a list's updates by their number, and a timeline's by their time. */
export type Layout = 'list' | 'timeline'

export interface EpochValidator extends ChunkValidator {
  logs: Record<Layout, new <T>(config: LogConfig, format: Format<T>, scope: Scope) => AnyLog<T>>
}

/** Whether a structure's `format` asks for Erebos's, which a space cannot have. */
export function isErebos(config: object): boolean {
  const { format = 'bee', space } = config as { format?: unknown; space?: unknown }
  if (format === 'bee' || (format === 'swarm-0.5' && !space)) return format !== 'bee'
  throw invalidArgument('format', space ? "'bee' in a space" : "'bee' or 'swarm-0.5'", format)
}

export function openLog<T>(
  layout: Layout,
  config: LogConfig,
  format: Format<T>,
  scope: Scope = new Scope(config),
): AnyLog<T> {
  if (!isErebos(config)) return new Log(config, format, scope)
  const validator = config.store.validators.find((one): one is EpochValidator => 'logs' in one)
  if (validator) return new validator.logs[layout](config, format, scope)
  throw new SkepError('INVALID_ARGUMENT', "This store does not take Swarm 0.5's feeds.", {
    fix: "Open it with { validators: [epochValidator] }, from '@skep/feeds/epoch'.",
  })
}
