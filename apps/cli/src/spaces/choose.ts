import { SkepError } from '@skep/errors'

/** Fewer digits could be a name, or match by chance. */
const SHORTEST_PREFIX = 8

/**
 * The one thing that the user means by an id, the start of one, or a name. Other people choose names, so a name never wins
 * over an id, and one that is not unique is refused.
 * @param listing - The command that lists the choices.
 */
export function choose<T extends { id: string; name?: string }>(
  choices: readonly T[],
  given: string,
  what: string,
  listing: string,
): T {
  const bare = (id: string): string => id.trim().toLowerCase().replace(/^0x/, '')
  const named = (name: string | undefined): string | undefined => name?.trim().normalize()
  const isId = /^[\da-f]+$/.test(bare(given)) && bare(given).length >= SHORTEST_PREFIX
  const byId = isId ? choices.filter(({ id }) => bare(id).startsWith(bare(given))) : []
  const found = byId.length > 0 ? byId : choices.filter(({ name }) => name && named(name) === named(given))
  const [first] = found
  if (first === undefined)
    throw new SkepError('NOT_FOUND', `There is no ${what} ${JSON.stringify(given)}.`, { fix: `See "${listing}".` })
  if (found.length === 1) return first
  throw new SkepError('INVALID_ARGUMENT', `More than one ${what} goes by ${JSON.stringify(given)}.`, {
    fix: `Give its id: ${found.map(({ id }) => id).join(' or ')}.`,
  })
}
