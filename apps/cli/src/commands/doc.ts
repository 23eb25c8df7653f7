import type { DocReader, DocSynchronizer } from '@skep/doc-sync'
import { messageOf, SkepError } from '@skep/errors'
import { distinctUntilChanged, filter, map } from 'rxjs'
import { type Command, command, type FlagValues, usageError } from '../command.js'
import { readContent } from '../content.js'
import { type Context, printable } from '../context.js'
import { importCommand } from '../doc-import.js'
import { parsePath, setValue, valueAt } from '../doc-paths.js'
import { namedFeed, READER_FLAGS, WRITER_FLAGS } from '../feed-flags.js'
import { follow } from '../follow.js'
import { loadSigner } from '../keys.js'
import { listCommand, noteName } from '../names.js'
import { inSpace, withSpaceExcept } from '../spaces/with-space.js'
import { finishWriting, notingProblems, printResolved, RESOLVE_SUMMARY } from '../structures.js'

const SOURCE_FLAG = {
  source: { value: 'ADDRESS', multiple: true, help: "Merge in this writer's document of the same name" },
} as const
const PATHS = 'PATH is like todos.0.done, or a JSON Pointer such as /hosts/example.org. "." is the whole document.'

export const commands: Command[] = [
  command({
    name: 'doc get',
    args: 'NAME [PATH]',
    summary: 'Print a document, or one value of it',
    details: PATHS,
    flags: { ...SOURCE_FLAG, ...READER_FLAGS },
    run: (context, [name = '', path = '.'], flags) =>
      using(openToRead(context, name, flags, 'doc get'), async (doc) => {
        if (doc.heads.length === 0) {
          const [where, check] = inSpace(context, name)
            ? ['in the space', 'its name']
            : [`by ${doc.metaFeed.user}`, '--user and --secret']
          throw new SkepError('NOT_FOUND', `No document "${name}" ${where} was found.`, {
            fix: `Check ${check}, or start it with "skep doc set".`,
          })
        }
        await noteName(context, 'doc', name, flags)
        const value = jsonOf(valueAt(doc.value, parsePath(path)))
        if (value === undefined) throw new SkepError('NOT_FOUND', `The document "${name}" has nothing at ${path}.`)
        await context.print(show(value, 2), value)
      }),
  }),
  command({
    name: 'doc set',
    args: 'NAME PATH [VALUE]',
    summary: 'Change one value of your document, and sign the change',
    details: `${PATHS} A last part of "-" adds to a list. VALUE is JSON, or else plain text. Without it, --file or standard input is read.`,
    flags: {
      file: { value: 'FILE', help: 'Take the value from a file. One named *.json must be JSON' },
      delete: { help: 'Remove the value instead' },
      ...SOURCE_FLAG,
      ...WRITER_FLAGS,
    },
    async run(context, [name = '', path = '', text], flags) {
      const { file, delete: deletes } = flags
      if (deletes && (text ?? file) !== undefined) throw usageError('--delete takes no VALUE or --file.', 'doc set')
      const value = deletes ? undefined : await readContent(context, { name: 'doc set', argument: text, file })
      await using(openOwn(context, name, flags), async (doc) => {
        try {
          setValue(doc, parsePath(path), value)
        } catch (cause) {
          throw new SkepError('INVALID_ARGUMENT', `Cannot change ${path}: ${messageOf(cause)}`, { cause })
        }
        await doc.push({ signal: context.signal })
        await noteName(context, 'doc', name, flags)
        await finishWriting(context, 'doc', doc)
        await context.print(undefined, { heads: doc.heads })
      })
    },
  }),
  command({
    name: 'doc follow',
    args: 'NAME [PATH]',
    summary: 'Print a document, or one value of it, now and whenever it changes',
    details: PATHS,
    flags: { ...SOURCE_FLAG, ...READER_FLAGS },
    run: (context, [name = '', path = '.'], flags) =>
      using(openToRead(context, name, flags, 'doc follow'), async (doc) => {
        const keys = parsePath(path)
        const values = doc.pipe(
          filter(() => doc.heads.length > 0),
          map((root) => jsonOf(valueAt(root, keys)) ?? null),
          distinctUntilChanged((a, b) => a === b, JSON.stringify),
        )
        const following = follow(context, values, (value) => context.print(show(value, 0), value))
        context.note(`Following "${name}". Press Ctrl-C to stop.`)
        await following
      }),
  }),
  listCommand('doc', 'documents'),
  importCommand,
  command({
    name: 'doc resolve',
    args: 'NAME',
    summary: RESOLVE_SUMMARY,
    details: 'The document then has the changes of both. Any of the devices can run it.',
    flags: WRITER_FLAGS,
    run: (context, [name = ''], flags) =>
      using(openOwn(context, name, flags), async (doc) => {
        await printResolved(context, await doc.resolveForks({ signal: context.signal }))
      }),
  }),
].map(withSpaceExcept('list', 'import'))

type DocFlags = FlagValues<typeof READER_FLAGS & typeof SOURCE_FLAG>

async function openToRead(context: Context, name: string, flags: DocFlags, verb: string): Promise<DocReader> {
  if (flags.source !== undefined) {
    if (flags.user !== undefined) throw usageError('--source merges into your own document, so leave out --user.', verb)
    return openOwn(context, name, flags)
  }
  const { DocSubscriber } = await import('@skep/doc-sync')
  const place = inSpace(context, name) ?? { ...(await namedFeed(context, name, flags)), store: await context.store() }
  return notingProblems(context, await DocSubscriber.load({ ...place, signal: context.signal }))
}

async function openOwn(context: Context, name: string, flags: DocFlags): Promise<DocSynchronizer> {
  const { DocSynchronizer } = await import('@skep/doc-sync')
  const shared = inSpace(context, name)
  if (shared) {
    await shared.space.authorize({ signal: context.signal })
    return notingProblems(context, await DocSynchronizer.load({ ...shared, signal: context.signal }))
  }
  const signer = await loadSigner(context, flags.bzzaccount)
  const named = await namedFeed(context, name, flags)
  const sources = flags.source?.map((user) => ({ user, name }))
  const store = await context.store()
  return notingProblems(
    context,
    await DocSynchronizer.load({ ...named, store, signer, sources, signal: context.signal }),
  )
}

/** A running node outlives the command, so a document whose push failed must not stay open and retry. */
async function using<Doc extends DocReader>(opening: Promise<Doc>, work: (doc: Doc) => Promise<void>): Promise<void> {
  const doc = await opening
  try {
    await work(doc)
  } catch (error) {
    await doc.close({ discard: true }).catch(() => {})
    throw error
  }
  await doc.close()
}

/** A bigint becomes a string of its digits, since whoever reads JSON would round it as a number. */
function jsonOf(value: unknown): unknown {
  const text = JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part))
  return text && JSON.parse(text)
}

function show(value: unknown, indent: number): string {
  if (typeof value === 'string' && indent === 0) return printable(value)
  return (typeof value === 'string' ? value : JSON.stringify(value, null, indent)).split('\n').map(printable).join('\n')
}
