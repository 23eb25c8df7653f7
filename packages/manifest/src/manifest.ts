import type { Format, SplitOptions } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { type HexInput, isHex, normalizeHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { ReadOptions, Store } from '@skep/store'
import type { Subtree, Value } from './codec.js'
import { contentTypeOf } from './content-type.js'
import { Cursor, compare, type WalkOptions } from './cursor.js'
import { checkEntry, damaged, type Entry, type EntryInput, type FileAttributes, withoutUndefined } from './entry.js'
import { toKey, toPath } from './keys.js'
import { type Lookup, lookUpAsBee, lookUpAsSwarm } from './lookup.js'
import { SITE_KEY } from './mantaray.js'
import { leaf, type Trie } from './trie.js'
import type { AccessEntry, AddFilesOptions, Difference, Documents, Listing, ManifestOptions, NewFile } from './types.js'
import { referencesOf, visit } from './walks.js'
import { Writer } from './writer.js'

const INDEX_KEY = 'website-index-document'
const ERROR_KEY = 'website-error-document'
/** How many files `addFiles` keeps the nodes of in memory. */
const FILES_PER_SPILL = 2048

/**
 * Paths and their files, in either format. Nodes load when they are needed. Edits take effect in the order of the calls,
 * each whole or not at all, and stay in memory until {@link save}. A walk sees the manifest as it was when the walk began.
 */
export class Manifest {
  readonly store: Store
  readonly format: Format
  readonly #storing: SplitOptions & { hold: string; tag?: number }
  readonly #trie: Trie
  readonly #edits = new TaskQueue()
  #root: Subtree

  /** @internal */
  constructor(store: Store, trie: Trie, root: Subtree, config: ManifestOptions & { encrypt?: boolean }) {
    const { hold = 'manifest/edits', tag, secret, encrypt, redundancy } = config
    this.store = store
    this.format = trie.codec.format
    this.#storing = { format: this.format, encrypt, secret, redundancy, hold, tag }
    this.#trie = trie
    this.#root = root
  }

  /** How to store a file that is to go in this manifest: give it to `putBlob`. A secret that changes has its present value. */
  get blobOptions(): Readonly<Omit<SplitOptions, 'secret'> & { secret?: HexInput; hold: string; tag?: number }> {
    const { secret, ...rest } = this.#storing
    return { ...rest, secret: typeof secret === 'object' && 'current' in secret ? secret.current : secret }
  }

  /** The root, or `undefined` while there are edits to save. */
  get reference(): string | undefined {
    return this.#root.reference
  }

  /** A copy whose edits are its own. It costs nothing. */
  clone(options: Pick<ManifestOptions, 'hold' | 'tag'> = {}): Manifest {
    return new Manifest(this.store, this.#trie, this.#root, { ...this.#storing, ...withoutUndefined(options) })
  }

  /** The entry with exactly this path. */
  async get(path: string, options: ReadOptions = {}): Promise<Entry | undefined> {
    const value = await this.#trie.get(this.#root, toKey(path), options)
    return value && this.#trie.codec.toEntry(path, value)
  }

  /** Whether any path begins with `prefix`. */
  async hasPrefix(prefix: string, options: ReadOptions = {}): Promise<boolean> {
    if (prefix === '') return !(await this.walk('', options).next()).done
    return (await this.#trie.seek(this.#root, toKey(prefix), options)) !== undefined
  }

  /** What a web server answers for a path, by the rules of Bee or of Swarm 0.5, whichever has this format. */
  lookup(path: string, options: ReadOptions = {}): Promise<Lookup> {
    if (this.format === 'bee') return lookUpAsBee(this.clone(), path, options)
    return lookUpAsSwarm(this.#trie, this.#root, path, options)
  }

  /** The paths that begin with `prefix`, down to the next slash. Nothing deeper is read. */
  async list(prefix = '', options: WalkOptions = {}): Promise<Listing> {
    const start = toKey(prefix).length
    const isHere = (key: string): boolean => !key.includes('/', start) || (key === SITE_KEY && this.format === 'bee')
    const listing: Listing = { prefixes: [], entries: [] }
    for await (const { key, entry } of this.#visit(prefix, isHere, options)) {
      if (entry === undefined) listing.prefixes.push(toPath(key.slice(0, key.indexOf('/', start) + 1)))
      else if (entry.type !== 'directory') listing.entries.push(entry)
    }
    return { ...listing, prefixes: [...new Set(listing.prefixes)] }
  }

  /** Every entry whose path begins with `prefix`, in order of bytes. Swarm 0.5's format puts `a` after `ab`. */
  async *walk(prefix = '', options: WalkOptions = {}): AsyncGenerator<Entry> {
    for await (const { entry } of this.#visit(prefix, () => true, options)) yield entry as Entry
  }

  /** What it takes to get from this manifest to `other`, in order of path. What they share is not read. */
  async *diff(other: Manifest, options: WalkOptions = {}): AsyncGenerator<Difference> {
    for await (const [key, old, value] of compare(this.#cursor(options), other.#cursor(options))) {
      const path = toPath(key)
      const before = old && this.#trie.codec.toEntry(path, old)
      const after = value && other.#trie.codec.toEntry(path, value)
      if (JSON.stringify(before) !== JSON.stringify(after)) yield withoutUndefined({ path, before, after })
    }
  }

  /** Swarm 0.5's format records no names: its default entry is a copy, at the empty path. */
  async documents(options: ReadOptions = {}): Promise<Documents> {
    const { metadata } = (await this.#about(options)) ?? {}
    return withoutUndefined({ index: metadata?.[INDEX_KEY], error: metadata?.[ERROR_KEY] })
  }

  /** The feed that this manifest stands for, if it is a feed manifest. */
  async feed(
    options: ReadOptions = {},
  ): Promise<{ type: 'sequence' | 'epoch'; user: string; topic: string } | undefined> {
    const { metadata = {}, json } = (await this.#about(options)) ?? {}
    const { user, topic } = json?.feed ?? { user: metadata['swarm-feed-owner'], topic: metadata['swarm-feed-topic'] }
    if (user === undefined && topic === undefined) return undefined
    if (!isHex(user, 20) || !isHex(topic, 32)) throw damaged('its feed is not a user and a topic')
    return { type: json ? 'epoch' : 'sequence', user: `0x${normalizeHex(user)}`, topic: normalizeHex(topic) }
  }

  /** The entry that guards a reference, if this is an access manifest. `@skep/access` opens it. */
  async access(options: ReadOptions = {}): Promise<AccessEntry | undefined> {
    const { json } = (await this.#about(options)) ?? {}
    return json?.access && { hash: json.hash ?? '', access: json.access }
  }

  /** Adds an entry, or replaces the one that has the path. */
  add(path: string, entry: EntryInput, options: ReadOptions = {}): Promise<void> {
    return this.#edit((root) => this.#set(root, path, entry, options))
  }

  /**
   * Changes some fields of an entry. A new reference takes away the old size.
   * @throws {@link SkepError} `NOT_FOUND`
   */
  update(path: string, changes: FileAttributes & { reference?: HexInput }, options: ReadOptions = {}): Promise<void> {
    return this.#edit(async (root) => {
      const entry = {
        ...(await this.#require(path, options)),
        ...(changes.reference && { size: undefined }),
        ...changes,
      }
      return this.#set(root, path, entry as EntryInput, options)
    })
  }

  /** Stores files and adds them, in few transactions. Given in order of path, any number takes little memory. */
  addFiles(files: Iterable<NewFile> | AsyncIterable<NewFile>, options: AddFilesOptions = {}): Promise<void> {
    let [count, done] = [0, 0]
    const onBytes = (bytes: number): void => {
      done += bytes
      options.onProgress?.(done)
    }
    const addAll = async (before: Subtree, writer: Writer): Promise<Subtree> => {
      let root = before
      for await (const file of files) {
        options.signal?.throwIfAborted()
        const key = toKey(file.path)
        if (file.type === 'directory') root = await this.#set(root, file.path, file, options)
        else {
          const { content, path, type, mode, mtime, status, metadata } = file
          const contentType = file.contentType ?? (type === 'symlink' ? '' : contentTypeOf(path, this.format))
          const { reference, size } = await writer.putContent(content, onBytes)
          root = await this.#set(
            root,
            path,
            { type, mode, mtime, status, metadata, contentType, reference, size },
            options,
          )
        }
        if (++count % FILES_PER_SPILL > 0) continue
        root = await writer.spill(this.#trie.codec, root, key)
        await writer.flush()
      }
      return root
    }
    return this.#edit((root) => this.#write(options, (writer) => addAll(root, writer)))
  }

  /** Removes exactly this path, and resolves to whether it was there. */
  remove(path: string, options: ReadOptions = {}): Promise<boolean> {
    return this.#cut(path, 'value', options)
  }

  /** Removes every path that begins with `prefix`, such as `docs/`, and resolves to whether there was any. */
  removeAll(prefix: string, options: ReadOptions = {}): Promise<boolean> {
    return this.#cut(prefix, 'all', options)
  }

  /** Moves all that is below the folder `from` to the folder `to`, at a cost that does not depend on how much it is. */
  moveFolder(from: string, to: string, options: ReadOptions = {}): Promise<void> {
    return this.#edit(async (root) => {
      const [source, target] = [from, to].map((folder) => toKey(folder.replace(/\/?$/, '/'))) as [string, string]
      const place = source === SITE_KEY ? undefined : await this.#trie.seek(root, source, options)
      if (place === undefined) throw new SkepError('NOT_FOUND', `The manifest has no folder "${from}".`)
      if (target === SITE_KEY) throw new SkepError('INVALID_ARGUMENT', 'The folder needs a name to move to.')
      const without = await this.#trie.cut(root, source, 'all', options)
      return this.#trie.graft(without, target + place.key.slice(source.length), place.to, options)
    })
  }

  /**
   * Sets the documents that are named, and takes away those given as `undefined`. In Swarm 0.5's format, the index
   * must be there already, and is copied to the empty path; there is no error document.
   */
  setDocuments(documents: Documents, options: ReadOptions = {}): Promise<void> {
    return this.#edit(async (root) => {
      if (this.format === 'swarm-0.5') {
        if (documents.error !== undefined)
          throw new SkepError('INVALID_ARGUMENT', "Swarm 0.5's manifests have no error document.")
        if (documents.index !== undefined)
          return this.#set(root, '', await this.#require(documents.index, options), options)
        return 'index' in documents ? this.#trie.cut(root, '', 'value', options) : root
      }
      const { index, error } = { ...(await this.documents(options)), ...documents }
      for (const name of [index, error]) toKey(name ?? '')
      const old = (await this.#about(options)) ?? { isBare: (await this.#trie.load(root, options)).edges.length === 0 }
      const keys = { ...old.metadata, [INDEX_KEY]: index, [ERROR_KEY]: error }
      const metadata = withoutUndefined(keys) as Record<string, string>
      if (Object.keys(metadata).length === 0) return this.#trie.cut(root, SITE_KEY, 'value', options)
      return this.#trie.graft(root, SITE_KEY, leaf({ ...old, metadata }), options)
    })
  }

  /** Stores the nodes that have changed, and resolves to the root. Earlier roots stay readable. */
  save(options: { signal?: AbortSignal } = {}): Promise<string> {
    return this.#edits.run(async () => {
      this.#root = await this.#write(options, (writer) => writer.putTrie(this.#trie.codec, this.#root))
      return this.#root.reference as string
    })
  }

  /** @internal The reference of each node and file that is not in `seen`, to which they are added. */
  async *references(seen: Set<string>, options: WalkOptions & { files: boolean }): AsyncGenerator<string> {
    yield* referencesOf(this.#cursor(options), seen, options)
  }

  async *#visit(
    prefix: string,
    enters: (key: string) => boolean,
    options: WalkOptions,
  ): AsyncGenerator<{ key: string; entry?: Entry }> {
    const start = await this.#trie.seek(this.#root, toKey(prefix), options)
    yield* visit(new Cursor(this.#trie, start, options), this.#trie.codec, enters)
  }

  #cursor(options: WalkOptions): Cursor {
    return new Cursor(this.#trie, { key: '', to: this.#root }, options)
  }

  #about(options: ReadOptions): Promise<Value | undefined> {
    return this.#trie.get(this.#root, this.format === 'bee' ? SITE_KEY : '', options)
  }

  async #require(path: string, options: ReadOptions): Promise<Entry> {
    const entry = await this.get(path, options)
    if (entry === undefined)
      throw new SkepError('NOT_FOUND', `The manifest has no entry "${path}".`, { details: { path } })
    return entry
  }

  #set(root: Subtree, path: string, entry: EntryInput, options: ReadOptions): Promise<Subtree> {
    return this.#trie.graft(root, toKey(path), leaf(this.#trie.codec.toValue(checkEntry(path, entry))), options)
  }

  async #cut(path: string, what: 'value' | 'all', options: ReadOptions): Promise<boolean> {
    let wasThere = false
    await this.#edit(async (root) => {
      const without = await this.#trie.cut(root, toKey(path), what, options)
      wasThere = without !== root
      return without
    })
    return wasThere
  }

  #edit(change: (root: Subtree) => Promise<Subtree>): Promise<void> {
    return this.#edits.run(async () => {
      // What was added beside an access entry would look protected, and be open to all.
      if (this.format === 'swarm-0.5' && (await this.access())) {
        throw new SkepError('INVALID_ARGUMENT', 'An access manifest cannot be edited.', {
          fix: 'Edit the content that it protects, and protect the result.',
        })
      }
      this.#root = await change(this.#root)
    })
  }

  #write<T>({ signal }: { signal?: AbortSignal }, work: (writer: Writer) => Promise<T>): Promise<T> {
    return Writer.use(this.store, { ...this.#storing, signal }, work)
  }
}
