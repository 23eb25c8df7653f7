/** What a web server answers for a path. Each format has its own rules. */
import type { ReadOptions } from '@skep/store'
import type { Subtree } from './codec.js'
import type { Entry, FileEntry } from './entry.js'
import { toKey, toPath } from './keys.js'
import type { Trie } from './trie.js'

/** What a web server should answer for a path. */
export type Lookup =
  /** With `isErrorDocument`, the path was not found. Bee serves that document with status 200 all the same. */
  | { kind: 'file'; entry: FileEntry; isErrorDocument?: true }
  /** The path is a folder's, and lacks the final slash. Bee redirects with 308. */
  | { kind: 'folder' }
  /** Several paths begin with this one. Swarm 0.5 documents status 300 for that. */
  | { kind: 'ambiguous' }
  | { kind: 'missing' }

/** What Bee's rules need of a manifest. */
interface Site {
  get(path: string, options: ReadOptions): Promise<Entry | undefined>
  hasPrefix(prefix: string, options: ReadOptions): Promise<boolean>
  documents(options: ReadOptions): Promise<{ index?: string | undefined; error?: string | undefined }>
}

export async function lookUpAsBee(manifest: Site, path: string, options: ReadOptions): Promise<Lookup> {
  const find = async (at: string | undefined): Promise<Lookup | undefined> =>
    at ? asFile(await manifest.get(at, options)) : undefined
  const exact = await find(path)
  if (exact) return exact
  const folder = path === '' || path.endsWith('/') ? path : `${path}/`
  if (folder !== path && (await manifest.hasPrefix(folder, options))) return { kind: 'folder' }

  const { index, error } = await manifest.documents(options)
  const indexed = await find(index && folder + index)
  if (indexed) return indexed
  const fallback = path === '' ? undefined : await find(error)
  return fallback?.kind === 'file' ? { ...fallback, isErrorDocument: true } : { kind: 'missing' }
}

/** These matches are loose: `ind` finds `index.html`, and a path that leaves the trie finds that node's default entry. */
export async function lookUpAsSwarm(trie: Trie, root: Subtree, path: string, options: ReadOptions): Promise<Lookup> {
  const wanted = toKey(path.split('/').filter(Boolean).join('/'))
  for (let [key, subtree] = ['', root]; ; ) {
    const node = await trie.load(subtree, options)
    const rest = wanted.slice(key.length)
    const edge = rest === '' ? undefined : trie.edgeFor(node, rest)
    if (edge === undefined) {
      const found = asFile(node.value && trie.codec.toEntry(toPath(key), node.value))
      return found ?? { kind: rest === '' && key !== '' && node.edges.length > 0 ? 'ambiguous' : 'missing' }
    }
    const isFile = edge.to.reference === undefined && edge.to.node?.edges.length === 0
    if (!edge.prefix.startsWith(rest) && (isFile || !rest.startsWith(edge.prefix))) return { kind: 'missing' }
    key += edge.prefix
    subtree = edge.to
  }
}

function asFile(entry: Entry | undefined): Lookup | undefined {
  return entry === undefined || entry.type === 'directory' ? undefined : { kind: 'file', entry }
}
