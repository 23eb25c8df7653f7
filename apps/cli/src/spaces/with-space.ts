/** What lets a structure's command work in a space. */
import { SkepError } from '@skep/errors'
import type { SpaceConfig } from '@skep/structure'
import { type Command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { SPACE_FLAGS } from './flags.js'
import { spaceOf, useSpace } from './session.js'

/** The flags that say whose a structure is or how it is kept, which the space settles. */
const SETTLED = ['user', 'owner', 'writer', 'source', 'secret', 'bzzaccount', 'sign', 'format', 'gateway', 'ens-api']

/** Gives a command `--space`, and opens that space before the command runs. */
export function withSpace(command: Command): Command {
  return {
    ...command,
    flags: { ...command.flags, ...SPACE_FLAGS },
    async run(context, args, flags) {
      const { space, node } = flags as { space?: string; node?: string }
      const settled = SETTLED.find((name) => name in flags)
      if (space === undefined && node !== undefined) throw usageError('--node goes with --space.', command.name)
      if (space !== undefined && settled !== undefined)
        throw new SkepError('USAGE', `--${settled} has no meaning in a space.`, { fix: 'Leave out that or --space.' })
      if (space !== undefined) await useSpace(context, space, { node })
      return command.run(context, args, flags)
    },
  }
}

/** {@link withSpace} for all of a verb's commands but those with these last words. */
export function withSpaceExcept(...words: string[]): (command: Command) => Command {
  return (command) => (words.includes(command.name.split(' ').at(-1) as string) ? command : withSpace(command))
}

/** The configuration of a structure, if the command has `--space`. */
export function inSpace(context: Context, name: string): SpaceConfig | undefined {
  const space = spaceOf(context)
  return space && { space, name }
}

/** A column for the author of a record, which only a space needs. */
export function authorColumn(context: Context, author: string | undefined): string {
  return spaceOf(context) ? `${author}  ` : ''
}
