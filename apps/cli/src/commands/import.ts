import { importArchive } from '@skep/store'
import { type Command, command } from '../command.js'
import { openInput } from '../input.js'

export const commands: Command[] = [
  command({
    name: 'import',
    args: 'FILE',
    summary: 'Add an archive to the store, checking every chunk',
    details: 'FILE may be - for standard input.',
    async run(context, [file = '']) {
      const { pieces } = await openInput(context, file)
      const result = await importArchive(await context.store(), pieces, { signal: context.signal })
      await context.print(`${result.chunks} chunks imported, ${result.added} of them new`, result)
    },
  }),
]
