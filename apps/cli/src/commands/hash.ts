import { hashBlob } from '@skep/blobs'
import { FORMAT_FLAGS, parseFormat, parseRedundancy, REDUNDANCY_FLAGS } from '../blob-flags.js'
import { type Command, command } from '../command.js'
import { openInput } from '../input.js'

export const commands: Command[] = [
  command({
    name: 'hash',
    args: 'FILE',
    summary: "Print a file's Swarm reference, without storing it",
    details: 'FILE may be - for standard input.',
    flags: { ...FORMAT_FLAGS, ...REDUNDANCY_FLAGS },
    async run(context, [file = ''], flags) {
      const format = parseFormat(flags.format)
      const options = { format, redundancy: await parseRedundancy(flags.redundancy, format), signal: context.signal }
      const reference = await hashBlob((await openInput(context, file)).pieces, options)
      await context.print(reference, { reference })
    },
  }),
]
