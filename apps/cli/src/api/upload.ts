/** `skep up --bzzapi`. The gateway makes the manifest, in Swarm 0.5's format. */
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import type { TarFile } from '@skep/client'
import { attributesOf } from '@skep/fs/internal/node'
import { readFolder } from '@skep/fs/node'
import type { ByteSource } from '@skep/hex'
import { ByteReader } from '@skep/internal/streams'
import { contentTypeOf } from '@skep/manifest'
import { usageError } from '../command.js'
import type { UploadFlags } from '../files/flags.js'
import { folderToUpload } from '../files/upload.js'
import { type Input, openInput } from '../input.js'
import type { GatewayContext } from './gateway-context.js'

const format = 'swarm-0.5'
const PIECE_SIZE = 1 << 20

/** @param input - Missing for a folder. */
export async function uploadToGateway(
  context: GatewayContext,
  path: string,
  input: Input | undefined,
  flags: UploadFlags,
  onProgress?: (bytes: number) => void,
): Promise<string> {
  if ((flags.format ?? format) !== format) throw usageError(`A gateway stores only in the format ${format}.`, 'up')
  const { client, signal } = context
  const options = { encrypt: flags.encrypt, pin: flags.pin, signal }
  let done = 0
  async function* counted(content: ByteSource): AsyncGenerator<Uint8Array> {
    const reader = new ByteReader(content)
    try {
      for (let piece = await reader.read(PIECE_SIZE); piece.length > 0; piece = await reader.read(PIECE_SIZE)) {
        yield piece
        done += piece.length
        onProgress?.(done)
      }
    } finally {
      await reader.close()
    }
  }

  if (input === undefined) {
    const { folder, options: reading } = await folderToUpload(context, path, flags, format)
    async function* files(): AsyncGenerator<TarFile> {
      for await (const file of readFolder(folder, { ...reading, format })) {
        if (file.type === 'symlink') context.note(`Left out ${file.path}, since a gateway takes no links.`)
        if (file.type === 'symlink' || file.type === 'directory') continue
        const size =
          file.content instanceof Uint8Array ? file.content.length : (await stat(join(folder, file.path))).size
        yield { ...file, size, contentType: contentTypeOf(file.path, format), content: counted(file.content) }
      }
    }
    return client.uploadDirectory(files(), { ...options, defaultPath: reading.index })
  }

  const name = flags.name ?? (path === '-' ? '' : basename(path))
  const contentType = flags.mime ?? contentTypeOf(name, format) ?? 'application/octet-stream'
  if (name === '' && flags.manifest !== false) return client.upload(counted(input.pieces), { ...options, contentType })
  const attributes = input.size === undefined ? {} : attributesOf(await stat(context.path(path)), { format })
  return withKnownSize(context, input, ({ pieces, size }) => {
    if (flags.manifest === false) return client.upload(counted(pieces), { ...options, size })
    const file = { ...attributes, path: name, size, contentType, content: counted(pieces) }
    return client.uploadDirectory([file], { ...options, defaultPath: name })
  })
}

/** Raw uploads and tar members state their size first, so a pipe goes through a file. */
async function withKnownSize<T>(context: GatewayContext, input: Input, use: (input: Input) => Promise<T>): Promise<T> {
  if (input.size !== undefined) return use(input)
  const folder = await mkdtemp(join(tmpdir(), 'skep-'))
  try {
    await writeFile(join(folder, 'input'), input.pieces)
    return await use(await openInput(context, join(folder, 'input')))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
