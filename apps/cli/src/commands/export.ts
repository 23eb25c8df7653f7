import { exportArchive } from '@skep/store'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { writeOutput } from '../output.js'

export const commands: Command[] = [
  command({
    name: 'export',
    args: '[FILE]',
    summary: 'Write the store, or one hold, to an archive',
    details:
      'Without FILE it goes to standard output. It is not encrypted, and has no keys. Damaged chunks are listed and left out, and the exit code is then 1.',
    flags: {
      hold: { value: 'NAME', help: 'Only this hold and those below it. See "skep holds"' },
      private: { help: "Add the secrets in the store's private space, and the values of apps" },
    },
    run: (context, [file = '-'], flags) => writeArchive(context, file, flags),
  }),
]

/** Resolves to the exit code. */
export async function writeArchive(
  context: Context,
  file: string,
  flags: { hold?: string; private?: boolean },
): Promise<number> {
  if (file === '-' && context.invocation.stdout.isTTY)
    throw usageError('An archive is not text: name a FILE, or use a pipe.', 'export')
  const store = await context.store()
  const damaged: { address: string; hold: string }[] = []
  const onDamage = (address: string, hold: string): void => {
    damaged.push({ address, hold })
    if (!context.json || file === '-') context.note(`${address} damaged, in ${hold}: left out`)
  }
  await writeOutput(
    context,
    file,
    exportArchive(store, { hold: flags.hold, private: flags.private, signal: context.signal, onDamage }),
  )
  if (file !== '-') await context.print(undefined, { path: context.path(file), ...(damaged.length > 0 && { damaged }) })
  if (damaged.length === 0) return 0
  context.note('The archive has all that is intact. To fetch the rest from a peer, see "skep repair --help".')
  return 1
}
