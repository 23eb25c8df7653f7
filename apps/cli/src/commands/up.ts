import { putBlob } from '@skep/blobs'
import { FORMAT_FLAGS, parseFormat } from '../blob-flags.js'
import { type Command, command, usageError } from '../command.js'
import { openInput } from '../input.js'
import { showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'up',
    args: 'FILE',
    summary: 'Store a file and print its reference',
    details: 'FILE may be - for standard input.',
    flags: {
      manifest: { help: 'Give --manifest=false to store the bare content' },
      encrypt: { help: 'Encrypt it. The reference then includes the key' },
      progress: { help: 'Show progress on standard error' },
      ...FORMAT_FLAGS,
    },
    async run(context, [file = ''], flags) {
      if (flags.manifest !== false) throw usageError('Only bare content can be stored: add --manifest=false.', 'up')
      const format = parseFormat(flags.format)
      const { pieces, size } = await openInput(context, file)
      const store = await context.store()
      const progress = flags.progress ? showProgress(context, 'Stored', size) : undefined
      const reference = await putBlob(store, pieces, {
        format,
        encrypt: flags.encrypt,
        signal: context.signal,
        onProgress: progress?.update,
      })
      await store.flush()
      progress?.finish()
      await context.print(reference, { reference })
    },
  }),
]
