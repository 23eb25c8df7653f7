/** The changes that take several steps in a manifest. Each works on a draft, which is thrown away if it fails. */
import { type Attributes, contentTypeOf } from '@skep/manifest'
import { fsError } from './errors.js'
import { type Found, parentOf, type View } from './view.js'

export async function setAttributes(view: View, { path, entry }: Found, attributes: Attributes): Promise<void> {
  await view.checkParent(path)
  if (entry.type === 'directory') await view.settle(path, attributes)
  else await view.manifest.update(path, attributes, view.options)
}

export async function remove(view: View, found: Found, recursive: boolean): Promise<void> {
  const { manifest, options } = view
  const { path, entry } = found
  await view.checkParent(path)
  view.check('write', found)
  if (entry.type !== 'directory') await manifest.remove(path, options)
  else if (recursive || (await view.children(path)).length === 0) await manifest.removeAll(`${path}/`, options)
  else throw fsError('FSE-ENOTEMPTY', path)
  await view.settle(parentOf(path))
}

export async function rename(view: View, src: string, dest: string): Promise<void> {
  const { manifest, options } = view
  const [source, target] = [await view.locate(src, 'keep'), await view.locate(dest, 'keep')]
  const { entry } = source
  if (entry === undefined) throw fsError('FSE-ENOENT', src)
  if (source.path === target.path) return
  await view.checkParent(source.path)
  await view.checkParent(target.path)
  if (target.path.startsWith(`${source.path}/`)) throw fsError('FSE-EINVAL', src, 'cannot be moved into itself')
  if (source.path.startsWith(`${target.path}/`)) throw fsError('FSE-ENOTEMPTY', dest)

  if (entry.type === 'directory') {
    if (target.entry !== undefined && target.entry.type !== 'directory') throw fsError('FSE-ENOTDIR', dest)
    if ((await view.children(target.path)).length > 0) throw fsError('FSE-ENOTEMPTY', dest)
    await manifest.removeAll(`${target.path}/`, options)
    await manifest.moveFolder(source.path, target.path, options)
  } else {
    if (target.entry?.type === 'directory') throw fsError('FSE-EISDIR', dest)
    // Programs save by renaming a temporary file, so a type that came from the name follows the name.
    const typeAt = (path: string): string | undefined => contentTypeOf(path, manifest.format)
    const followsName = entry.type === 'file' && entry.contentType === typeAt(source.path)
    await manifest.remove(source.path, options)
    await manifest.add(target.path, followsName ? { ...entry, contentType: typeAt(target.path) } : entry, options)
  }
  await view.settle(parentOf(source.path))
  await view.settle(parentOf(target.path))
}
