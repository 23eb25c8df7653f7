import { exportArchive } from '@skep/store'
import { type Command, command, usageError } from '../command.js'
import { writeOutput } from '../output.js'

export const commands: Command[] = [
  command({
    name: 'export',
    args: '[FILE]',
    summary: 'Write the store, or one hold, to an archive',
    details: 'Without FILE it goes to standard output. Keys are not part of it, and it is not encrypted.',
    flags: {
      hold: { value: 'NAME', help: 'Only this hold and those below it. See "skep holds"' },
      private: { help: "Add the store's private space" },
    },
    async run(context, [file = '-'], flags) {
      if (file === '-' && context.invocation.stdout.isTTY)
        throw usageError('An archive is not text: name a FILE, or use a pipe.', 'export')
      const store = await context.store()
      await writeOutput(
        context,
        file,
        exportArchive(store, { hold: flags.hold, private: flags.private, signal: context.signal }),
      )
      if (file !== '-') await context.print(undefined, { path: context.path(file) })
    },
  }),
]
