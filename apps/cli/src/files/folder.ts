/** What `up --recursive` and `site publish` have in common. */
import { lstat, realpath, stat } from 'node:fs/promises'
import { isAbsolute, join, relative, sep } from 'node:path'
import { SkepError } from '@skep/errors'
import { fileError } from '@skep/errors/internal/node'
import type { ReadFolderOptions } from '@skep/fs/node'
import type { Documents } from '@skep/manifest'
import type { FlagValues } from '../command.js'
import type { Context } from '../context.js'
import type { FOLDER_FLAGS } from './flags.js'
import { listNames } from './private-names.js'
import { surveyFolder } from './survey.js'

export async function prepareFolder(
  context: Context,
  given: string,
  flags: FlagValues<typeof FOLDER_FLAGS>,
): Promise<{ folder: string; options: ReadFolderOptions & Documents }> {
  const folder = context.path(given)
  const real = await realpath(folder).catch((error) => Promise.reject(fileError('read', given, error)))
  if (!(await stat(real)).isDirectory()) throw new SkepError('FILE_FAILED', `${given} is not a folder.`)
  await context.store()
  // It has the private keys, and changes while it is read.
  const datadir = within(real, await realpath(context.datadir).catch(() => context.datadir))
  if (datadir === '') throw new SkepError('USAGE', `${given} is Skep's own data folder, which has your keys.`)

  const { excluded, mayBePrivate } = await surveyFolder(context, real, { ...flags, skip: datadir })
  const isExcluded = (path: string): boolean => [...excluded].some((top) => `${path}/`.startsWith(`${top}/`))

  /** A path is from the working folder, as in Swarm, or else from the folder that is stored. */
  const findDocument = async (flag: string, path: string | undefined): Promise<string | undefined> => {
    if (path === undefined) return undefined
    for (const place of [context.path(path), join(folder, path)]) {
      const name = within(folder, place)
      if (!name || !(await isFile(place))) continue
      if (isExcluded(name)) throw new SkepError('USAGE', `${flag} names ${name}, which is left out.`)
      return name
    }
    throw new SkepError('USAGE', `${flag} must name a file in ${given}, but is ${JSON.stringify(path)}.`)
  }
  const options: ReadFolderOptions & Documents = {
    index: await findDocument('--defaultpath', flags.defaultpath),
    error: await findDocument('--errorpath', flags.errorpath),
    times: flags.times,
    exclude(path) {
      if (path === datadir) context.note(`Left out ${path}, which is Skep's own data folder.`)
      return path === datadir || excluded.has(path)
    },
    onSkip: (path) => context.note(`Left out ${path}, which is not a file, a folder or a link.`),
  }
  if (mayBePrivate.length > 0) {
    context.note(`Warning: this includes files that may be private: ${listNames(mayBePrivate)}`)
    context.note('What reaches Swarm cannot be taken back. Leave them out with --exclude PATTERN or --gitignore.')
  }
  return { folder, options }
}

export async function isFile(path: string): Promise<boolean> {
  return (await lstat(path).catch(() => undefined))?.isFile() ?? false
}

/** The path of `place` in `folder`, as a manifest writes it, if it is in there. */
function within(folder: string, place: string): string | undefined {
  const names = relative(folder, place).split(sep)
  return names[0] === '..' || isAbsolute(names.join(sep)) ? undefined : names.join('/')
}
