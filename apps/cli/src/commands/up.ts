import { stat } from 'node:fs/promises'
import { putBlob } from '@skep/blobs'
import { onGateway, withApi } from '../api/commands.js'
import { FORMAT_FLAGS, parseFormat } from '../blob-flags.js'
import { type Command, command, usageError } from '../command.js'
import { FOLDER_FLAGS, PROGRESS_FLAGS, UPLOAD_FLAGS, type UploadFlags } from '../files/flags.js'
import { openInput } from '../input.js'
import { showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'up',
    args: '[PATH]',
    summary: 'Store a file or a folder, and print its reference',
    details:
      "PATH may be - for standard input. With SWARM_AUTO_DEFAULTPATH=true, a folder's index.html is its default document.",
    flags: { ...UPLOAD_FLAGS, ...FOLDER_FLAGS, ...PROGRESS_FLAGS, ...FORMAT_FLAGS },
    async run(context, [given], flags) {
      if ((given === undefined) !== (flags.stdin ?? false))
        throw usageError('"skep up" needs either a PATH or --stdin.', 'up')
      const path = given ?? '-'
      const isFolder = path !== '-' && (await stat(context.path(path)).catch(() => undefined))?.isDirectory() === true
      const format = parseFormat(flags.format)
      const input = isFolder ? undefined : await openInput(context, path)
      checkFlags(path, isFolder, flags)

      const progress = flags.progress ? showProgress(context, 'Stored', input?.size) : undefined
      const options = { format, encrypt: flags.encrypt, signal: context.signal, onProgress: progress?.update }
      const store = await context.store()
      const gateway = onGateway(context)
      let reference: string
      if (gateway) {
        const { uploadToGateway } = await import('../api/upload.js')
        reference = await uploadToGateway(gateway, path, input, flags, progress?.update)
      } else if (input !== undefined && flags.manifest === false)
        reference = await putBlob(store, input.pieces, options)
      else {
        const { uploadFile, uploadFolder } = await import('../files/upload.js')
        reference = await (input
          ? uploadFile(context, path, input, flags, options)
          : uploadFolder(context, path, flags, options))
      }
      if (flags.pin && !gateway)
        await (await import('@skep/manifest')).pin(store, reference, { raw: flags.manifest === false })
      await store.flush()
      progress?.finish()
      await context.print(reference, { reference })
    },
  }),
].map(withApi)

/** Refuses a flag that would be ignored. */
function checkFlags(path: string, isFolder: boolean, flags: UploadFlags): void {
  const refuse = (names: (keyof UploadFlags)[], reason: string): void => {
    const name = names.find((flag) => flags[flag] !== undefined)
    if (name !== undefined) throw usageError(`--${name} ${reason}.`, 'up')
  }
  if (isFolder && flags.manifest === false) throw usageError(`${path} is a folder, which needs a manifest.`, 'up')
  if (isFolder && !flags.recursive) throw usageError(`${path} is a folder: add --recursive to store it.`, 'up')
  if (isFolder) refuse(['name', 'mime'], 'is for a single file')
  else refuse(['defaultpath', 'errorpath'], 'is for a folder')
  if (flags.manifest === false) refuse(['name', 'mime', 'times'], 'needs a manifest')
  if (/^\.{0,2}$|\//.test(flags.name ?? 'any'))
    throw usageError('--name must be the name of a file, without "/".', 'up')
}
