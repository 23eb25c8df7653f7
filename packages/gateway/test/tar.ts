import { buffer, text } from 'node:stream/consumers'
import { extract, pack } from 'tar-stream'

export const TYPE_RECORD = 'SCHILY.xattr.user.swarm.content-type'

export function packTar(files) {
  const archive = pack()
  for (const { path, text = '', mtime = 0, mode, type, contentType, target = 'elsewhere' } of files) {
    const pax = contentType && { [TYPE_RECORD]: contentType }
    const header = { name: path, mtime: new Date(mtime * 1000), mode, pax }
    if (type) archive.entry({ ...header, type: type === 'dir' ? 'directory' : type, linkname: target })
    else archive.entry(header, text)
  }
  archive.finalize()
  return buffer(archive)
}

export async function unpackTar(bytes) {
  const archive = extract()
  archive.end(bytes)
  const files = []
  for await (const member of archive) {
    const { name: path, type, mode, mtime, pax } = member.header
    files.push({ path, type, mode, mtime: mtime / 1000, pax, text: await text(member) })
  }
  return files
}
