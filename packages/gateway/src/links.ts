/** Symbolic links in a manifest, followed as a web server follows those in a folder. */
import { getBlob } from '@skep/blobs'
import type { FileEntry, Lookup, Manifest } from '@skep/manifest'

const MOST_LINKS = 40
const LONGEST_TARGET = 4096
/** Each name on the way costs a look in the manifest. */
const MOST_NAMES = 256

/**
 * `path` with no link left in it. An absolute link starts at the root. The result is `undefined` if the way leads out of
 * the root, or round in a circle.
 * @param targetOf - Where the link at a path leads, if there is one.
 */
export async function resolveLinks(
  path: string,
  targetOf: (path: string) => string | undefined | Promise<string | undefined>,
): Promise<string | undefined> {
  const [done, left] = [[] as string[], path.split('/')]
  for (let [links, names] = [0, 0]; left.length > 0; ) {
    const name = left.shift() as string
    if (name === '' || name === '.') continue
    if (++names > MOST_NAMES || (name === '..' && done.pop() === undefined)) return undefined
    if (name === '..') continue
    const target = await targetOf([...done, name].join('/'))
    if (target === undefined) done.push(name)
    else {
      if (++links > MOST_LINKS) return undefined
      if (target.startsWith('/')) done.length = 0
      left.unshift(...target.split('/'))
    }
  }
  return done.join('/') + (path.endsWith('/') && done.length > 0 ? '/' : '')
}

/** `manifest.lookup`, through the links on the way. */
export async function lookUpThroughLinks(manifest: Manifest, path: string, signal: AbortSignal): Promise<Lookup> {
  let isLinked = false
  const targetOf = async (place: string): Promise<string | undefined> => {
    const entry = await manifest.get(place, { signal })
    if (entry?.type !== 'symlink') return undefined
    isLinked = true
    return readLink(manifest, entry, signal)
  }
  const lookUp = async (wanted: string | undefined): Promise<Lookup> =>
    wanted === undefined ? { kind: 'missing' } : manifest.lookup(wanted, { signal })

  let found = await lookUp(path)
  if (found.kind !== 'file' || found.isErrorDocument || found.entry.type === 'symlink') {
    const resolved = await resolveLinks(path, targetOf)
    if (isLinked) found = await lookUp(resolved)
  }
  if (found.kind !== 'file' || found.entry.type !== 'symlink') return found
  // The index or error document is itself a link.
  const document = await resolveLinks(found.entry.path, targetOf)
  const entry = document === undefined ? undefined : await manifest.get(document, { signal })
  return entry?.type === 'file' ? { ...found, entry } : { kind: 'missing' }
}

/** The path that a link leads to. */
export async function readLink({ store }: Manifest, link: FileEntry, signal: AbortSignal): Promise<string> {
  return Buffer.from(await getBlob(store, link.reference, { signal, length: LONGEST_TARGET })).toString()
}
