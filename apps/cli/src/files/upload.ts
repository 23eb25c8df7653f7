import { stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { putBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { attributesOf } from '@skep/fs/internal/node'
import { addFolder } from '@skep/fs/node'
import { type BuildOptions, buildManifest, contentTypeOf } from '@skep/manifest'
import type { Context } from '../context.js'
import type { Input } from '../input.js'
import type { UploadFlags } from './flags.js'
import { isFile, prepareFolder } from './folder.js'

export type UploadOptions = Pick<BuildOptions, 'format' | 'encrypt' | 'redundancy' | 'tag' | 'signal'> & {
  onProgress?: ((bytes: number) => void) | undefined
}

export async function uploadFolder(
  context: Context,
  path: string,
  flags: UploadFlags,
  options: UploadOptions,
): Promise<string> {
  const { folder, options: reading } = await folderToUpload(context, path, flags, options.format)
  return addFolder(await context.store(), folder, { ...reading, ...options })
}

export async function folderToUpload(
  context: Context,
  path: string,
  flags: UploadFlags,
  format: UploadOptions['format'],
): ReturnType<typeof prepareFolder> {
  const { folder, options: reading } = await prepareFolder(context, path, flags)
  const mayHaveIndex = reading.index === undefined && wantsAutomaticIndex(context) && !reading.exclude?.('index.html')
  if (mayHaveIndex && (await isFile(join(folder, 'index.html')))) reading.index = 'index.html'
  if (reading.error !== undefined && format === 'swarm-0.5')
    throw new SkepError('USAGE', "Swarm 0.5's manifests have no place for --errorpath.")
  return { folder, options: reading }
}

/** Gives the manifest that Bee or Swarm would give one file, of which that file is the default document. */
export async function uploadFile(
  context: Context,
  path: string,
  { pieces }: Input,
  flags: UploadFlags,
  options: UploadOptions,
): Promise<string> {
  const store = await context.store()
  const { format } = options
  const stats = path === '-' ? undefined : await stat(context.path(path))
  const attributes = stats?.isFile() ? attributesOf(stats, { format, times: flags.times }) : {}
  return buildManifest(store, options, async (manifest) => {
    let size = 0
    const onProgress = (bytes: number): void => {
      size = bytes
      options.onProgress?.(bytes)
    }
    const reference = await putBlob(store, pieces, { ...manifest.blobOptions, signal: options.signal, onProgress })
    const name = flags.name ?? (stats ? basename(path) : format === 'bee' ? reference.slice(0, 64) : '')
    const contentType = flags.mime ?? contentTypeOf(name, format) ?? 'application/octet-stream'
    // Bee names the document before it adds the file, and the bytes show that. Swarm copies the file's entry.
    if (format === 'bee') await manifest.setDocuments({ index: name })
    await manifest.add(name, { ...attributes, reference, size, contentType })
    if (format !== 'bee') await manifest.setDocuments({ index: name })
  })
}

/** It is spelled as Go spells a boolean. */
function wantsAutomaticIndex(context: Context): boolean {
  const value = context.invocation.env.SWARM_AUTO_DEFAULTPATH?.trim() ?? ''
  if (/^(1|t|true|0|f|false|)$/i.test(value)) return /^[1t]/i.test(value)
  throw new SkepError('USAGE', `SWARM_AUTO_DEFAULTPATH must be true or false, but is ${JSON.stringify(value)}.`)
}
