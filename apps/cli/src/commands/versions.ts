import { Readable } from 'node:stream'
import { SkepError } from '@skep/errors'
import { encodeUtf8, isHex } from '@skep/hex'
import type { AnyObject, IdProperties, VersionMapEntry, VersionMapReader, VersionMapWriter } from '@skep/version-map'
import {
  type Command,
  command,
  type FlagValues,
  GLOBAL_FLAGS,
  parseInteger,
  parseTime,
  usageError,
} from '../command.js'
import { parseJson, readGiven } from '../content.js'
import { type Context, printable } from '../context.js'
import { namedFeed, READER_FLAGS, WRITER_FLAGS } from '../feed-flags.js'
import { loadSigner } from '../keys.js'
import { noteName, printNames } from '../names.js'
import { writeOutput } from '../output.js'
import { inSpace, withSpace } from '../spaces/with-space.js'
import { finishWriting, notingProblems, printResolved, RESOLVE_SUMMARY } from '../structures.js'

const SOURCE_FLAG = {
  source: { value: 'ADDRESS', multiple: true, help: "Take in this writer's map of the same name too" },
} as const
const READ_FLAGS = { ...SOURCE_FLAG, ...READER_FLAGS }
const ABOUT_ID = `ID is an ID hash, or JSON with just the type and the ID properties, such as '{"type":"note","id":1}'.`

export const commands: Command[] = [
  command({
    name: 'versions put',
    args: 'NAME [OBJECT]',
    summary: 'Add a version of an object to your version map, and print its ID hash and its hash',
    details: 'OBJECT is JSON with a "type". Without it, --file or standard input is read.',
    flags: {
      id: { value: 'PROPERTY', multiple: true, help: 'A property that identifies the object. Default: id' },
      file: { value: 'FILE', help: 'Take the object from a file' },
      time: { value: 'TIME', help: 'Put it at this time in the history: ISO 8601, or milliseconds since 1970' },
      ...SOURCE_FLAG,
      ...WRITER_FLAGS,
    },
    async run(context, [name = '', text], flags) {
      const json = await readGiven(context, { name: 'versions put', argument: text, file: flags.file })
      const object = parseObject(json, text === undefined ? (flags.file ?? '-') : 'OBJECT')
      if (flags.id === undefined && object.id === undefined)
        throw usageError('The object has no "id": name what identifies it with --id.', 'versions put')
      const timestamp = parseTime('--time', flags.time)
      const writer = await openWriter(context, name, flags, { [object.type]: flags.id ?? ['id'] })
      const result = await writer.put(object, { timestamp, signal: context.signal })
      await noteName(context, 'versions', name, flags)
      await finishWriting(context, 'versions', writer)
      await context.print(`${result.idHash}  ${result.hash}`, result)
      if (result.status === 'exists') context.note('That is the latest version already, so none was added.')
    },
  }),
  command({
    name: 'versions get',
    args: 'NAME ID',
    summary: 'Print a version of an object',
    details: ABOUT_ID,
    flags: {
      index: { value: 'N', help: '0 is the first version, and -2 the one before the latest. Default: -1' },
      ...READ_FLAGS,
    },
    async run(context, [name = '', text = ''], flags) {
      const { index = '-1' } = flags
      if (!/^-?\d{1,15}$/.test(index))
        throw usageError(`--index must be a whole number, but is ${JSON.stringify(index)}.`, 'versions get')
      const [{ id, types }, options] = [parseId(text), { signal: context.signal }]
      const reader = await openReader(context, name, flags, types)
      const entry = await reader.getNthVersionMapEntry(id, Number(index), options)
      const object = await reader.getObject(entry.hash, options)
      if (object === undefined) {
        throw new SkepError('NOT_FOUND', `That version is ${entry.hash}, but the map does not have its object.`, {
          fix: 'An imported history has hashes only. Name a writer who has the object with --source.',
        })
      }
      await context.print(printable(JSON.stringify(object)), { ...entry, object })
    },
  }),
  command({
    name: 'versions list',
    args: '[NAME] [ID]',
    summary: "List the version maps, the IDs in one, or one object's versions, oldest first",
    details: ABOUT_ID,
    flags: {
      type: { value: 'TYPE', help: 'Only the IDs of this type' },
      count: { value: 'N', help: 'Stop after this many' },
      reverse: { help: 'Newest first' },
      ...READ_FLAGS,
    },
    async run(context, [name, text], flags) {
      if (name === undefined) {
        const needless = Object.keys(flags).find((flag) => !(flag in GLOBAL_FLAGS))
        if (needless !== undefined) throw usageError(`--${needless} needs a NAME.`, 'versions list')
        return printNames(context, 'versions', 'version maps')
      }
      const { id, types } = text === undefined ? {} : parseId(text)
      if (id === undefined ? flags.reverse : flags.type !== undefined)
        throw usageError('--reverse needs an ID, and --type cannot have one.', 'versions list')
      const [limit, { signal }] = [parseInteger('--count', flags.count), context]
      const reader = await openReader(context, name, flags, types)
      let isEmpty = limit !== 0
      if (id === undefined) {
        for (const idHash of (await reader.listAllIdHashes({ type: flags.type, signal })).slice(0, limit)) {
          await printId(context, reader, idHash)
          isEmpty = false
        }
      } else {
        for await (const entry of reader.iterateVersions(id, {
          reverse: flags.reverse,
          limit,
          signal,
        })) {
          await context.print(`${timeOf(entry)}  ${entry.hash}  ${entry.author}`, entry)
          isEmpty = false
        }
      }
      if (isEmpty) context.note(`Nothing was found in the version map "${name}".`)
      else await noteName(context, 'versions', name, flags)
    },
  }),
  command({
    name: 'versions referrers',
    args: 'NAME HASH',
    summary: 'Print the objects that refer to a hash or an ID hash',
    flags: { type: { value: 'TYPE', help: 'Only those of this type' }, ...READ_FLAGS },
    async run(context, [name = '', hash = ''], flags) {
      const reader = await openReader(context, name, flags)
      for (const referrer of await reader.getReferrers(hash, { type: flags.type, signal: context.signal }))
        await context.print(`${referrer.hash}  ${referrer.idHash ?? '-'}  ${printable(referrer.type)}`, referrer)
    },
  }),
  command({
    name: 'versions export',
    args: 'NAME ID [FILE]',
    summary: "Write an object's history as CSV",
    details: `Each line is "timestamp,hash". Without FILE it goes to standard output. ${ABOUT_ID}`,
    flags: READ_FLAGS,
    async run(context, [name = '', text = '', file = '-'], flags) {
      const { id, types } = parseId(text)
      const csv = await (await openReader(context, name, flags, types)).exportCsv(id, { signal: context.signal })
      if (csv === '') throw new SkepError('NOT_FOUND', `The version map "${name}" has no object ${text}.`)
      if (file === '-') return context.json ? context.print(undefined, { csv }) : context.write(csv)
      await writeOutput(context, file, Readable.from([encodeUtf8(csv)]))
      await context.print(undefined, { path: context.path(file) })
    },
  }),
  command({
    name: 'versions import',
    args: 'NAME ID [FILE]',
    summary: "Add the lines of a CSV to an object's history: all of them, or none",
    details: `Each line is "timestamp,hash". Without FILE, standard input is read. ${ABOUT_ID}`,
    flags: WRITER_FLAGS,
    async run(context, [name = '', text = '', file = '-'], flags) {
      const [{ id, types }, csv] = [parseId(text), await readGiven(context, { name: 'versions import', file })]
      const writer = await openWriter(context, name, flags, types)
      const options = { name: file === '-' ? 'standard input' : file, signal: context.signal }
      const { added, skipped } = await writer.importCsv(id, csv, options)
      await finishWriting(context, 'versions', writer)
      await context.print(`${added} added, ${skipped} there already`, { idHash: writer.idHash(id), added, skipped })
    },
  }),
  command({
    name: 'versions resolve',
    args: 'NAME',
    summary: RESOLVE_SUMMARY,
    details: 'The map then has the versions of both. Any of the devices can run it.',
    flags: WRITER_FLAGS,
    async run(context, [name = ''], flags) {
      const forks = await (await openWriter(context, name, flags)).resolveForks({ signal: context.signal })
      await printResolved(context, forks)
    },
  }),
].map(withSpace)

async function openReader(
  context: Context,
  name: string,
  flags: FlagValues<typeof READ_FLAGS>,
  types?: IdProperties,
): Promise<VersionMapReader> {
  const { VersionMapReader } = await import('@skep/version-map')
  const config = inSpace(context, name) ?? {
    ...(await namedFeed(context, name, flags)),
    sources: flags.source,
    store: await context.store(),
  }
  return notingProblems(context, new VersionMapReader({ ...config, types }))
}

async function openWriter(
  context: Context,
  name: string,
  flags: FlagValues<typeof WRITER_FLAGS & typeof SOURCE_FLAG>,
  types?: IdProperties,
): Promise<VersionMapWriter> {
  const { VersionMapWriter } = await import('@skep/version-map')
  const shared = inSpace(context, name)
  if (shared) return new VersionMapWriter({ ...shared, types })
  const config = { ...(await namedFeed(context, name, flags)), signer: await loadSigner(context, flags.bzzaccount) }
  return new VersionMapWriter({ ...config, types, sources: flags.source, store: await context.store() })
}

function parseObject(text: string, name: string): AnyObject {
  const object = parseJson(text, name) as AnyObject | null
  if (typeof object?.type !== 'string')
    throw new SkepError('INVALID_ARGUMENT', 'The object must have a "type", such as {"type":"note","id":1}.')
  return object
}

/** Every property of an ID that is given as JSON is an ID property. */
function parseId(text: string): { id: string | AnyObject; types: IdProperties } {
  if (isHex(text.trim(), 32)) return { id: text, types: {} }
  if (!text.trimStart().startsWith('{'))
    throw new SkepError('USAGE', `${JSON.stringify(text)} is not an ID.`, { fix: ABOUT_ID })
  const id = parseObject(text, 'ID')
  return { id, types: { [id.type]: Object.keys(id) } }
}

async function printId(context: Context, reader: VersionMapReader, idHash: string): Promise<void> {
  const { signal } = context
  const [latest] = await reader.getAllVersionMapEntries(idHash, { reverse: true, limit: 1, signal })
  if (latest === undefined) return
  const type = await reader.getFileType(latest.hash, { signal })
  const count = await reader.countVersions(idHash, { signal })
  const columns = [idHash, timeOf(latest), `${count} ${count === 1 ? 'version' : 'versions'}`, printable(type ?? '-')]
  await context.print(columns.join('  '), { idHash, type, count, latest })
}

function timeOf({ timestamp }: VersionMapEntry): string {
  return new Date(timestamp).toJSON() ?? String(timestamp)
}
