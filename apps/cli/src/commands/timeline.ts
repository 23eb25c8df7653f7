import { type Chapter, TimelineReader, TimelineWriter } from '@skep/timeline'
import { mergeAll } from 'rxjs'
import { type Command, command, parseInteger, parseTime } from '../command.js'
import { readContent } from '../content.js'
import type { Context } from '../context.js'
import { EREBOS_FLAGS, keepCommand, noteFound, READ_FLAGS, withGateway } from '../erebos.js'
import { WRITER_FLAGS } from '../feed-flags.js'
import { follow } from '../follow.js'
import { type LogFlags, lineOf, printItems, readerConfig, writerConfig } from '../logs.js'
import { listCommand } from '../names.js'
import { withSpaceExcept } from '../spaces/with-space.js'
import { finishWriting, notingProblems, RESOLVE_SUMMARY } from '../structures.js'

export const commands: Command[] = [
  command({
    name: 'timeline add',
    args: 'NAME [CONTENT]',
    summary: 'Add a signed chapter to your timeline, and print its id',
    details: 'CONTENT is JSON, or else plain text. Without it, --file or standard input is read.',
    flags: {
      file: { value: 'FILE', help: 'Take the content from a file. One named *.json must be JSON' },
      mime: { value: 'TYPE', help: "The chapter's content type. Default: application/json" },
      sign: { help: 'Sign the chapter itself too, so that a copy proves its author' },
      ...WRITER_FLAGS,
      ...EREBOS_FLAGS,
    },
    async run(context, [name = '', text], flags) {
      const content = await readContent(context, { name: 'timeline add', argument: text, file: flags.file })
      const writer = await openWriter(context, name, flags)
      const chapter = await writer.addChapter(
        { content, type: flags.mime },
        { sign: flags.sign, signal: context.signal },
      )
      await noteFound(context, 'timeline', name, flags)
      await finishWriting(context, 'timeline', writer)
      await context.print(chapter.id, chapter)
    },
  }),
  command({
    name: 'timeline read',
    args: 'NAME',
    summary: "Print a timeline's chapters, newest first",
    flags: {
      count: { value: 'N', help: 'Stop after this many' },
      reverse: { help: 'Oldest first' },
      from: { value: 'TIME', help: 'From this time: ISO 8601, or milliseconds since 1970' },
      to: { value: 'TIME', help: 'Up to and with this time' },
      ...READ_FLAGS,
    },
    async run(context, [name = ''], flags) {
      const [from, to] = [parseTime('--from', flags.from), parseTime('--to', flags.to)]
      const count = parseInteger('--count', flags.count) ?? Infinity
      if (count === 0) return
      const reader = await openReader(context, name, flags)
      const items = readRange(reader, { from, to, reverse: flags.reverse, signal: context.signal })
      await printItems(context, { kind: 'timeline', name, flags, count }, items, printChapter)
    },
  }),
  command({
    name: 'timeline follow',
    args: 'NAME',
    summary: 'Print chapters as they are added, until interrupted',
    flags: { from: { value: 'TIME', help: 'Begin with the chapters from this time. 0 gives all' }, ...READ_FLAGS },
    async run(context, [name = ''], flags) {
      const from = parseTime('--from', flags.from)
      const chapters = (await openReader(context, name, flags)).live({
        timestamp: from === undefined ? undefined : from - 1,
      })
      const following = follow(context, chapters.pipe(mergeAll()), (chapter) => printChapter(context, chapter))
      context.note(`Following "${name}". Press Ctrl-C to stop.`)
      await following
    },
  }),
  keepCommand('timeline', async (context, name, flags) => {
    const reader = await openReader(context, name, flags)
    return { structure: reader, isEmpty: (await reader.getLatestChapterID({ signal: context.signal })) === null }
  }),
  listCommand('timeline', 'timelines'),
  command({
    name: 'timeline resolve',
    args: 'NAME',
    summary: RESOLVE_SUMMARY,
    details: 'The chapters that the fork cut off are added again, and printed. Any of the devices can run it.',
    flags: WRITER_FLAGS,
    async run(context, [name = ''], flags) {
      const writer = await openWriter(context, name, flags)
      const chapters = await writer.resolveForks({ signal: context.signal })
      await (await context.store()).flush()
      for (const chapter of chapters) await printChapter(context, chapter)
    },
  }),
]
  .map(withGateway)
  .map(withSpaceExcept('list'))

async function* readRange(
  reader: TimelineReader,
  { from, to, reverse, signal }: { from?: number; to?: number; reverse?: boolean; signal: AbortSignal },
): AsyncGenerator<Chapter> {
  if (reverse) return yield* reader.createForwardIterator({ from, to: to === undefined ? to : to + 1, signal })
  const newest = to === undefined ? undefined : await reader.getChapterAt(to, { signal })
  if (newest === null) return
  for await (const chapter of reader.createIterator(newest?.id, { signal })) {
    if (from !== undefined && chapter.timestamp < from) return
    yield chapter
  }
}

async function openReader(context: Context, name: string, flags: LogFlags): Promise<TimelineReader> {
  return notingProblems(context, new TimelineReader(await readerConfig(context, name, flags)))
}

async function openWriter(context: Context, name: string, flags: LogFlags): Promise<TimelineWriter> {
  return new TimelineWriter(await writerConfig(context, name, flags))
}

function printChapter(context: Context, chapter: Chapter): Promise<void> {
  const { timestamp, author, content } = chapter
  return context.print(lineOf(context, new Date(timestamp).toJSON() ?? timestamp, author, content), chapter)
}
