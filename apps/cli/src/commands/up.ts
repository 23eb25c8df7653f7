import { stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { putBlob } from '@skep/blobs'
import { onGateway, withApi } from '../api/commands.js'
import { FORMAT_FLAGS, parseFormat, parseRedundancy, REDUNDANCY_FLAGS } from '../blob-flags.js'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { FOLDER_FLAGS, UPLOAD_FLAGS, type UploadFlags } from '../files/flags.js'
import type { UploadOptions } from '../files/upload.js'
import { type Input, openInput } from '../input.js'
import { showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'up',
    args: '[PATH]',
    summary: 'Store a file or a folder, and print its reference',
    details:
      "PATH may be - for standard input. With SWARM_AUTO_DEFAULTPATH=true, a folder's index.html is its default document.",
    flags: {
      ...UPLOAD_FLAGS,
      ...FOLDER_FLAGS,
      progress: { help: 'Show progress on standard error, and make a tag that a node answers for at bzz-tag:/' },
      ...FORMAT_FLAGS,
      ...REDUNDANCY_FLAGS,
    },
    async run(context, [given], flags) {
      if ((given === undefined) !== (flags.stdin ?? false))
        throw usageError('"skep up" needs either a PATH or --stdin.', 'up')
      const path = given ?? '-'
      const isFolder = path !== '-' && (await stat(context.path(path)).catch(() => undefined))?.isDirectory() === true
      const gateway = onGateway(context)
      const format = parseFormat(flags.format)
      const redundancy = await parseRedundancy(flags.redundancy, gateway ? 'swarm-0.5' : format)
      const input = isFolder ? undefined : await openInput(context, path)
      checkFlags(path, isFolder, flags)

      const progress = flags.progress ? showProgress(context, 'Stored', input?.size) : undefined
      const options = {
        format,
        redundancy,
        encrypt: flags.encrypt,
        signal: context.signal,
        onProgress: progress?.update,
      }
      let reference: string
      let tag: number | undefined
      if (gateway) {
        const { uploadToGateway } = await import('../api/upload.js')
        reference = await uploadToGateway(gateway, path, input, flags, progress?.update)
        if (progress) tag = (await gateway.client.getTag(reference, { signal: context.signal }))?.uid
      } else {
        const store = await context.store()
        if (progress) tag = (await store.tags.create({ name: basename(context.path(path)) })).uid
        try {
          reference = await upload(context, path, input, flags, { ...options, tag })
        } catch (error) {
          if (tag !== undefined) await store.tags.delete(tag)
          throw error
        }
        if (tag !== undefined) await store.tags.finish(tag, reference)
        if (flags.pin) await (await import('@skep/manifest')).pin(store, reference, { raw: flags.manifest === false })
        await store.flush()
      }
      progress?.finish()
      if (tag !== undefined) context.note(`Tag UID: ${tag}`)
      await context.print(reference, { reference, tag })
    },
  }),
].map(withApi)

/** @param input - Missing for a folder. */
async function upload(
  context: Context,
  path: string,
  input: Input | undefined,
  flags: UploadFlags,
  options: UploadOptions,
): Promise<string> {
  if (input !== undefined && flags.manifest === false) return putBlob(await context.store(), input.pieces, options)
  const { uploadFile, uploadFolder } = await import('../files/upload.js')
  return input ? uploadFile(context, path, input, flags, options) : uploadFolder(context, path, flags, options)
}

/** Refuses a flag that would be ignored. */
function checkFlags(path: string, isFolder: boolean, flags: UploadFlags): void {
  const refuse = (names: (keyof UploadFlags)[], reason: string): void => {
    const name = names.find((flag) => flags[flag] !== undefined)
    if (name !== undefined) throw usageError(`--${name} ${reason}.`, 'up')
  }
  if (isFolder && flags.manifest === false) throw usageError(`${path} is a folder, which needs a manifest.`, 'up')
  if (isFolder && !flags.recursive) throw usageError(`${path} is a folder: add --recursive to store it.`, 'up')
  if (isFolder) refuse(['name', 'mime'], 'is for a single file')
  else refuse(['defaultpath', 'errorpath', 'exclude', 'gitignore'], 'is for a folder')
  if (flags.manifest === false) refuse(['name', 'mime', 'times'], 'needs a manifest')
  if (/^\.{0,2}$|\//.test(flags.name ?? 'any'))
    throw usageError('--name must be the name of a file, without "/".', 'up')
}
