import { SkepError } from '@skep/errors'

/** Refuses an option that would be ignored. A misspelt `role` or `recoveryPhrase` must not pass for a missing one. */
export function checkOptions<T extends object>(options: T, known: readonly (keyof T & string)[]): T {
  // It is not quoted, since it may be a phrase or an invite.
  if (typeof options !== 'object' || options === null)
    throw new SkepError('INVALID_ARGUMENT', `The options must be an object, with any of ${known.join(', ')}.`)
  const [name] =
    Object.entries(options).find(([key, value]) => value !== undefined && !known.includes(key as never)) ?? []
  if (name === undefined) return options
  throw new SkepError('INVALID_ARGUMENT', `There is no option "${name}".`, {
    fix: `The options are ${known.join(', ')}.`,
  })
}
