import { parseReference, readBlob } from '@skep/blobs'
import { type Command, command } from '../command.js'
import { writeOutput } from '../output.js'
import { showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'down',
    args: 'REFERENCE [FILE]',
    summary: 'Read stored content into a file, or to standard output',
    flags: { progress: { help: 'Show progress on standard error' } },
    async run(context, [input = '', file = '-'], flags) {
      const reference = parseReference(input.replace(/^bzz(-raw)?:\/+|\/$/g, ''))
      const progress = flags.progress ? showProgress(context, 'Read') : undefined
      const pieces = readBlob(await context.store(), reference, {
        signal: context.signal,
        onProgress: progress?.update,
      })
      await writeOutput(context, file, pieces)
      progress?.finish()
      if (file !== '-') await context.print(undefined, { path: context.path(file) })
    },
  }),
]
