import { DataListReader, DataListWriter, type ListEntry } from '@skep/feed-list'
import { type Command, command, parseInteger } from '../command.js'
import { readContent } from '../content.js'
import type { Context } from '../context.js'
import { EREBOS_FLAGS, keepCommand, noteFound, READ_FLAGS, withGateway } from '../erebos.js'
import { WRITER_FLAGS } from '../feed-flags.js'
import { follow } from '../follow.js'
import { type LogFlags, lineOf, printItems, readerConfig, writerConfig } from '../logs.js'
import { listCommand } from '../names.js'
import { withSpaceExcept } from '../spaces/with-space.js'
import { finishWriting, notingProblems, printResolved, RESOLVE_SUMMARY } from '../structures.js'

const FROM_FLAGS = { from: { value: 'INDEX', help: 'Begin with this entry. The first is 0' } } as const

export const commands: Command[] = [
  command({
    name: 'list add',
    args: 'NAME [VALUE]',
    summary: 'Append a value to your list, and print its index',
    details: 'VALUE is JSON, or else plain text. Without it, --file or standard input is read.',
    flags: {
      file: { value: 'FILE', help: 'Take the value from a file. One named *.json must be JSON' },
      ...WRITER_FLAGS,
      ...EREBOS_FLAGS,
    },
    async run(context, [name = '', text], flags) {
      const value = await readContent(context, { name: 'list add', argument: text, file: flags.file })
      const list = await openWriter(context, name, flags)
      const index = await list.append(value, { signal: context.signal })
      await noteFound(context, 'list', name, flags)
      await finishWriting(context, 'list', list)
      await context.print(String(index), { index })
    },
  }),
  command({
    name: 'list read',
    args: 'NAME',
    summary: "Print a list's entries, oldest first",
    flags: {
      ...FROM_FLAGS,
      count: { value: 'N', help: 'Stop after this many' },
      reverse: { help: 'Newest first, and then --from is where to stop' },
      ...READ_FLAGS,
    },
    async run(context, [name = ''], flags) {
      const [from, count] = [parseInteger('--from', flags.from), parseInteger('--count', flags.count)]
      if (count === 0) return
      const list = await openReader(context, name, flags)
      const items = list.iterate({ from, reverse: flags.reverse, signal: context.signal })
      await printItems(context, { kind: 'list', name, flags, count }, items, printEntry)
    },
  }),
  command({
    name: 'list follow',
    args: 'NAME',
    summary: 'Print entries as they are added, until interrupted',
    flags: { ...FROM_FLAGS, ...READ_FLAGS },
    async run(context, [name = ''], flags) {
      const list = await openReader(context, name, flags)
      const from = parseInteger('--from', flags.from) ?? (await list.getLength({ signal: context.signal }))
      const following = follow(context, list.live({ from }), (entry) => printEntry(context, entry))
      context.note(`Following "${name}". Press Ctrl-C to stop.`)
      await following
    },
  }),
  keepCommand('list', async (context, name, flags) => {
    const list = await openReader(context, name, flags)
    return { structure: list, isEmpty: (await list.getLength({ signal: context.signal })) === 0 }
  }),
  listCommand('list', 'lists'),
  command({
    name: 'list resolve',
    args: 'NAME',
    summary: RESOLVE_SUMMARY,
    details: 'The entries that lost their index are appended again. Any of the devices can run it.',
    flags: WRITER_FLAGS,
    async run(context, [name = ''], flags) {
      const list = await openWriter(context, name, flags)
      await printResolved(context, await list.resolveForks({ signal: context.signal }))
    },
  }),
]
  .map(withGateway)
  .map(withSpaceExcept('list'))

async function openReader(context: Context, name: string, flags: LogFlags): Promise<DataListReader> {
  return notingProblems(context, new DataListReader(await readerConfig(context, name, flags)))
}

async function openWriter(context: Context, name: string, flags: LogFlags): Promise<DataListWriter> {
  return new DataListWriter(await writerConfig(context, name, flags))
}

function printEntry(context: Context, entry: ListEntry<unknown>): Promise<void> {
  return context.print(lineOf(context, entry.index, entry.author, entry.value), entry)
}
