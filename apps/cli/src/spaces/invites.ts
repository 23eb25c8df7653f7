import { filter, map, type Observable, take } from 'rxjs'
import { type Context, printable } from '../context.js'
import { follow } from '../follow.js'

export const WAIT_FLAG = { wait: { help: 'Stay online until somebody new is in' } } as const

/** Prints an invite. Only the device that made it can let its holder in, so this waits for that or says so. */
export async function finishInvite(
  context: Context,
  invite: string,
  flags: { wait?: boolean },
  known: readonly { id: string }[],
  changes: Observable<readonly { id: string; name: string }[]>,
): Promise<void> {
  await (await context.store()).flush()
  await context.print(invite, { invite })
  if (!flags.wait) {
    if (!context.daemon)
      context.note('Its holder is let in when this folder is next online: see "skep space sync --help".')
    return
  }
  const newcomers = changes.pipe(
    map((all) => all.find(({ id }) => known.every((one) => one.id !== id))),
    filter((one) => one !== undefined),
    take(1),
  )
  context.note('Waiting for it to be used. Press Ctrl-C to stop.')
  await follow(context, newcomers, async ({ id, name }) => context.note(`${printable(name || id)} is in.`))
}
