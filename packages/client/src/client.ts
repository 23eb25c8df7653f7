import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { type ByteSource, encodeUtf8, type HexInput, normalizeHex } from '@skep/hex'
import { FeedClient } from './feeds.js'
import { piecesOf, sizeOf, type TarFile, writeTar } from './tar.js'
import {
  type BzzClientConfig,
  type Call,
  checkReference,
  jsonOf,
  Transport,
  unexpected,
  unlessAbsent,
} from './transport.js'
import type {
  BzzReadOptions,
  BzzWriteOptions,
  DirectoryOptions,
  DownloadOptions,
  Listing,
  PinInfo,
  TagInfo,
  UploadOptions,
} from './types.js'
import { checkAddress, toPath } from './urls.js'

interface RawListing {
  common_prefixes?: string[]
  entries?: { hash: string; path: string; contentType?: string; size?: number; mode?: number; mod_time?: string }[]
}
type RawPin = { Address: string; IsRaw: boolean; FileSize: number; PinCounter: number }
type RawTag = Record<'Uid' | 'Total' | 'Split' | 'Seen' | 'Stored' | 'Sent' | 'Synced', number> &
  Record<'Name' | 'Address' | 'StartedAt', string>

/**
 * Swarm 0.5's HTTP API, on a Skep node or on Swarm itself. An `address` is a reference or an ENS name.
 * Calls reject with `NOT_FOUND` for a 404, `TIMEOUT`, `GATEWAY_FAILED`, or the code that a Skep node names.
 *
 * @example
 * ```ts
 * const bzz = new BzzClient({ url: 'http://127.0.0.1:8500' })
 * const reference = await bzz.upload('hello', { contentType: 'text/plain' })
 * console.log(await (await bzz.download(reference)).text())
 * ```
 */
export class BzzClient {
  readonly feeds: FeedClient
  readonly #transport: Transport

  constructor(config: BzzClientConfig) {
    this.#transport = new Transport(config)
    this.feeds = new FeedClient(this.#transport)
  }

  /** Stores one file, and resolves to its reference or, with a `contentType`, to that of its manifest. */
  async upload(source: ByteSource, options: UploadOptions = {}): Promise<string> {
    const { contentType, manifest, path } = options
    const content = typeof source === 'string' ? encodeUtf8(source) : source
    const body = content instanceof Blob || content instanceof Uint8Array ? content : piecesOf(content)
    if (contentType !== undefined) return this.#post('bzz', options, body, { 'Content-Type': contentType })
    if (manifest !== undefined || path)
      throw invalidArgument('contentType', 'given for a file in a manifest', contentType)
    const size = checkInteger('The size of a raw stream', sizeOf(content) ?? options.size)
    return this.#post('bzz-raw', options, body, { 'Content-Length': String(size) })
  }

  /** Stores files, at any depth of folders, and resolves to the reference of their manifest. */
  async uploadDirectory(
    files: Iterable<TarFile> | AsyncIterable<TarFile>,
    options: DirectoryOptions = {},
  ): Promise<string> {
    const query = { defaultpath: options.defaultPath }
    return this.#post('bzz', options, writeTar(files), { 'Content-Type': 'application/x-tar' }, query)
  }

  /** Resolves to a manifest without that file or, for a path that ends in `/`, without that folder. */
  async remove(address: string, path: string, options: WaitOptions = {}): Promise<string> {
    return checkReference(
      await this.#text(toPath('bzz', checkAddress(address), path), { ...options, method: 'DELETE' }),
    )
  }

  /** Where a browser can get the content. */
  downloadUrl(address: string, options: Pick<DownloadOptions, 'path' | 'raw'> = {}): string {
    return this.#transport.url + downloadPath(address, options)
  }

  /** Resolves once the answer has begun. Read or cancel its body. */
  async download(address: string, options: DownloadOptions = {}): Promise<Response> {
    return this.#read(downloadPath(address, options), options, { Range: options.range && rangeHeader(options.range) })
  }

  /** A manifest, or the folder `path` of it, as a tar archive. */
  async downloadTar(address: string, options: BzzReadOptions = {}): Promise<Response> {
    return this.#read(toPath('bzz', checkAddress(address), options.path), options, { Accept: 'application/x-tar' })
  }

  /** The paths that begin with `path`, down to the next slash. */
  async list(address: string, options: BzzReadOptions = {}): Promise<Listing> {
    const response = await this.#read(toPath('bzz-list', checkAddress(address), options.path), options)
    const { common_prefixes: prefixes = [], entries = [] } = await jsonOf<RawListing>(response)
    return {
      prefixes,
      entries: entries.map(({ hash: reference, path, contentType, size = 0, mode, mod_time: time }) => {
        const mtime = time === undefined || time.startsWith('0001') ? undefined : Date.parse(time)
        return { path, reference, contentType, size, mode, mtime }
      }),
    }
  }

  /** The reference that a name stands for or, with `path`, that of a file in the manifest. */
  async hash(address: string, options: BzzReadOptions = {}): Promise<string> {
    return checkReference(
      await (await this.#read(toPath('bzz-hash', checkAddress(address), options.path), options)).text(),
    )
  }

  /** The stored bytes of any chunk, such as an update of a feed. They are not checked against the address. */
  async getChunk(address: HexInput, options: WaitOptions = {}): Promise<Uint8Array | undefined> {
    const path = `/bzz-feed-raw:/${normalizeHex(address, { name: 'The address', length: 32 })}`
    const response = await this.#transport.send(path, options).catch(unlessAbsent)
    return response && new Uint8Array(await response.arrayBuffer())
  }

  /** Pins are counted. Swarm needs `raw` for content that is not a manifest. */
  async pin(address: string, options: WaitOptions & { raw?: boolean } = {}): Promise<void> {
    const query = { raw: options.raw ? 'true' : undefined }
    await this.#text(toPath('bzz-pin', checkAddress(address), '', query), { ...options, method: 'POST' })
  }

  /** Takes back one pin. The node may let go of the content once the last is gone. */
  async unpin(address: string, options: WaitOptions = {}): Promise<void> {
    await this.#text(toPath('bzz-pin', checkAddress(address)), { ...options, method: 'DELETE' })
  }

  /** All that is pinned on the node. */
  async pins(options: WaitOptions = {}): Promise<PinInfo[]> {
    const pins = await jsonOf<RawPin[]>(await this.#transport.send('/bzz-pin:/', options))
    if (!Array.isArray(pins)) throw unexpected('a list of pins')
    return pins.map((pin) => ({ reference: pin.Address, raw: pin.IsRaw, size: pin.FileSize, count: pin.PinCounter }))
  }

  /** The progress of an upload, by its reference or by the number of its tag. */
  async getTag(upload: string | number, options: WaitOptions = {}): Promise<TagInfo | undefined> {
    const path =
      typeof upload === 'number' ? toPath('bzz-tag', '', '', { Id: upload }) : toPath('bzz-tag', checkAddress(upload))
    const response = await this.#transport.send(path, options).catch(unlessAbsent)
    if (response === undefined) return undefined
    const tag = await jsonOf<RawTag>(response)
    const { Total: total, Split: split, Seen: seen, Stored: stored, Sent: sent, Synced: synced } = tag
    const counts = { total, split, seen, stored, sent, synced }
    return { uid: tag.Uid, name: tag.Name, reference: tag.Address, ...counts, startedAt: Date.parse(tag.StartedAt) }
  }

  async #post(
    scheme: string,
    options: BzzWriteOptions,
    body: Call['body'],
    headers: Call['headers'],
    query = {},
  ): Promise<string> {
    const { encrypt, manifest, path = '', pin, tag } = options
    if (encrypt && manifest !== undefined && !/^[\da-f]{128}$/i.test(manifest)) {
      throw new SkepError('INVALID_ARGUMENT', 'What is added to a manifest is encrypted only if that manifest is.', {
        fix: 'Give an encrypted reference as the manifest, or leave out encrypt.',
      })
    }
    // A path needs an address before it, and so an empty manifest to go into.
    const address =
      manifest ?? (path ? await this.upload('{}', { encrypt, ...waiting(options) }) : encrypt ? 'encrypt' : '')
    const all = { ...headers, 'X-Swarm-Pin': pin ? 'true' : undefined, 'X-Swarm-Tag': tag && toBinary(tag) }
    const call = { ...waiting(options), method: 'POST', headers: all, body }
    return checkReference(await this.#text(toPath(scheme, address, path, query), call))
  }

  #read(path: string, options: BzzReadOptions, headers: Call['headers'] = {}): Promise<Response> {
    const Authorization = options.password && `Basic ${btoa(toBinary(`:${options.password}`))}`
    return this.#transport.send(path, { ...waiting(options), headers: { ...headers, Authorization } })
  }

  async #text(path: string, call: Call): Promise<string> {
    return (await this.#transport.send(path, call)).text()
  }
}

function downloadPath(address: string, { raw, path }: DownloadOptions): string {
  return toPath(raw ? 'bzz-raw' : 'bzz', checkAddress(address), path)
}

function rangeHeader({ offset, length }: { offset: number; length?: number }): string {
  const last = length === undefined ? '' : offset + checkInteger('length', length, { min: 1 }) - 1
  return `bytes=${checkInteger('offset', offset)}-${last}`
}

function waiting({ signal, timeout }: WaitOptions): WaitOptions {
  return { signal, timeout }
}

/** UTF-8 with a character for each byte, which is how headers and `btoa` take it. */
function toBinary(text: string): string {
  return String.fromCharCode(...encodeUtf8(text))
}
