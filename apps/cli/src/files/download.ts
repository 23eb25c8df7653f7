import { stat } from 'node:fs/promises'
import { sep } from 'node:path'
import { readBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { FileSystem } from '@skep/fs'
import { writeEntry } from '@skep/fs/internal/node'
import { writeFolder } from '@skep/fs/node'
import type { FileEntry, Manifest } from '@skep/manifest'
import { usageError } from '../command.js'
import type { Context } from '../context.js'
import { writeOutput } from '../output.js'
import { type Destination, firstFiles } from './destination.js'

interface Options {
  recursive: boolean
  onProgress?: ((bytes: number, total?: number) => void) | undefined
}

/** Resolves to the path that was written, or to `undefined` for standard output. */
export async function download(
  context: Context,
  { reference, manifest, path }: Destination,
  target: string | undefined,
  { recursive, onProgress }: Options,
): Promise<string | undefined> {
  const { signal } = context
  const entry = manifest && (await findFile(manifest, path, recursive, signal))
  if (manifest !== undefined && entry === 'folder') {
    if (target === '-') throw usageError('A folder cannot go to standard output.', 'down')
    await downloadFolder(context, manifest, path, context.path(target ?? '.'), onProgress)
    return context.path(target ?? '.')
  }

  const file: FileEntry = typeof entry === 'object' ? entry : { type: 'file', path: '', reference }
  const place = target ?? (entry === undefined ? '-' : './')
  const store = await context.store()
  if (place !== '-' && (await isFolder(context, place))) {
    const named = /(^|\/)$/.test(file.path) ? { ...file, path: file.reference.slice(0, 64) } : file
    return writeEntry(store, named, context.path(place), { signal, onProgress })
  }
  await writeOutput(context, place, readBlob(store, file.reference, { signal, onProgress }))
  return place === '-' ? undefined : context.path(place)
}

/** `undefined` stands for the manifest's own bytes: `{}` is a file's content more often than an empty folder. */
async function findFile(
  manifest: Manifest,
  path: string,
  recursive: boolean,
  signal: AbortSignal,
): Promise<FileEntry | 'folder' | undefined> {
  if (path === '') {
    if (recursive) return 'folder'
    const [only, another] = await firstFiles(manifest, signal)
    if (only === undefined && manifest.format === 'swarm-0.5' && !(await manifest.hasPrefix('', { signal })))
      return undefined
    if (only?.type === 'file' && another === undefined) return only
  } else {
    const entry = await manifest.get(path, { signal })
    if (entry?.type === 'file' && !(recursive && path.endsWith('/'))) return entry
    if (entry?.type === 'symlink') {
      const real = await new FileSystem(manifest).realpath(path, { signal })
      const found = await manifest.get(real.slice(1), { signal })
      if (found?.type === 'file') return { ...found, path }
      throw new SkepError('FSE-EISDIR', `"${path}" is a link to the folder ${real}.`, { fix: 'Name that folder.' })
    }
    if (!(await manifest.hasPrefix(path.replace(/\/?$/, '/'), { signal })))
      throw new SkepError('NOT_FOUND', `The manifest has no file "${path}".`, { fix: 'See "skep ls".' })
    if (recursive) return 'folder'
  }
  throw new SkepError('USAGE', 'This is a folder: there are too many matches, or none, for one file.', {
    fix: 'Name a file in it, or add --recursive.',
  })
}

async function downloadFolder(
  context: Context,
  manifest: Manifest,
  path: string,
  target: string,
  onProgress: Options['onProgress'],
): Promise<void> {
  const { signal } = context
  const nameless: FileEntry[] = []
  const count = await writeFolder(manifest, target, {
    path,
    signal,
    onProgress,
    onSkip: (entry) => nameless.push(entry),
  })
  const [only] = nameless
  if (count === 0 && only !== undefined)
    await writeEntry(manifest.store, { ...only, path: only.reference.slice(0, 64) }, target, { signal, onProgress })
  for (const entry of nameless.slice(count === 0 ? 1 : 0))
    if (entry.path !== '') context.note(`Left out the default entry of ${entry.path}, which has no name.`)
}

async function isFolder(context: Context, path: string): Promise<boolean> {
  if (path.endsWith('/') || path.endsWith(sep)) return true
  return (await stat(context.path(path)).catch(() => undefined))?.isDirectory() ?? false
}
