import { putBlob, type SplitOptions } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { buildManifest, contentTypeOf, type Manifest } from '@skep/manifest'
import type { Store } from '@skep/store'
import { PartAdder } from '../add-parts.js'
import { streamBody } from '../http/body.js'
import { HttpError } from '../http/errors.js'
import { parseCount } from '../http/numbers.js'
import { cleanPath, formParts, mediaType, tarParts } from '../http/parts.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { SNIFF_LENGTH, sniff } from '../http/sniff.js'
import { beginProtection } from './access.js'
import type { BeeContext } from './context.js'
import { pinOnce } from './pins.js'
import { flagHeader, json, textHeader } from './protocol.js'
import { findTag } from './tags.js'

type WriteOptions = Pick<SplitOptions, 'encrypt' | 'redundancy'> & { tag: number; signal: AbortSignal }

/** POST of `/bytes` and `/bzz`. */
export function uploadRoutes(context: BeeContext): Routes {
  const { store, limits, recentTags, postage, redundancy, forwards } = context

  /** Reads the headers that all uploads have, before any of the body, and does what they ask around `write`. */
  async function upload(
    exchange: Exchange,
    raw: boolean,
    write: (paid: Store, options: WriteOptions) => Promise<string>,
  ): Promise<Response> {
    const { signal } = exchange.req.raw
    const level = parseCount('Swarm-Redundancy-Level', exchange.req.header('Swarm-Redundancy-Level')) ?? redundancy
    const options = {
      encrypt: flagHeader(exchange, 'Swarm-Encrypt'),
      redundancy: erasureCoding(checkInteger('Swarm-Redundancy-Level', level, { max: 4 })),
      signal,
    }
    const pins = flagHeader(exchange, 'Swarm-Pin')
    const isDeferred = flagHeader(exchange, 'Swarm-Deferred-Upload') ?? true
    const paid = postage.paidBy(await postage.batchOf(exchange))
    const protect = await beginProtection(context, exchange, async () => paid)
    const named = await findTag(store, exchange.req.header('Swarm-Tag'))

    const { uid } = named ?? (await store.tags.create())
    recentTags.spare(uid)
    let keepsTag = named !== undefined
    try {
      const stored = await write(paid, { ...options, tag: uid })
      const { reference, headers } = await protect(stored, uid)
      await store.tags.finish(uid, reference)
      if (pins) await pinOnce(store, stored, { raw, signal })
      if (forwards && !isDeferred) await store.tags.waitFor(uid, 'synced', { signal, timeout: limits.idleTime })
      keepsTag ||= isDeferred
      return json({ reference }, 201, {
        ...headers,
        ETag: `"${reference}"`,
        ...(keepsTag && { 'Swarm-Tag': String(uid) }),
      })
    } finally {
      await (keepsTag ? recentTags.keep(uid) : store.tags.delete(uid))
    }
  }

  async function addFile(exchange: Exchange, manifest: Manifest, signal: AbortSignal): Promise<void> {
    const name = exchange.req.query('name') ?? ''
    if (name.startsWith('/')) throw invalidArgument('The name', 'one with no slash in front', name)
    const given = cleanPath(name)
    let start = Buffer.alloc(0)
    async function* content(): AsyncGenerator<Uint8Array> {
      for await (const piece of streamBody(exchange, limits.bodySize)) {
        if (start.length < SNIFF_LENGTH) start = Buffer.concat([start, piece.subarray(0, SNIFF_LENGTH - start.length)])
        yield piece
      }
    }
    const reference = await putBlob(manifest.store, content(), { ...manifest.blobOptions, signal })
    const path = given || reference
    const contentType = exchange.req.header('content-type') || sniff(start)
    // Bee writes the index first, and the order shows in the reference.
    await manifest.setDocuments({ index: path })
    await manifest.add(path, { reference, contentType, metadata: { Filename: path } })
  }

  async function addCollection(
    exchange: Exchange,
    manifest: Manifest,
    signal: AbortSignal,
    adder: PartAdder,
  ): Promise<void> {
    const type = mediaType(exchange)
    const isTar = type === 'application/x-tar'
    if (!isTar && type !== 'multipart/form-data')
      throw invalidArgument('The Content-Type of a collection', 'application/x-tar or multipart/form-data', type)
    const index = textHeader(exchange, 'Swarm-Index-Document')
    const error = textHeader(exchange, 'Swarm-Error-Document')
    if (index?.includes('/')) throw invalidArgument('Swarm-Index-Document', 'a name with no slash', index)

    const parts = isTar ? tarParts(exchange, limits) : formParts(exchange, limits)
    await adder.add(manifest, parts, signal, ({ path, contentType, content }) => ({
      path,
      contentType: (isTar ? undefined : contentType) ?? contentTypeOf(path) ?? '',
      content,
    }))
    if (!(await manifest.hasPrefix('', { signal }))) throw new HttpError(400, 'The collection has no files.')
    if (index ?? error) await manifest.setDocuments({ index, error })
  }

  return createRoutes()
    .post('/bytes', (exchange) =>
      upload(exchange, true, (paid, options) => putBlob(paid, streamBody(exchange, limits.bodySize), options)),
    )
    .post('/bzz', async (exchange) => {
      const isCollection = flagHeader(exchange, 'Swarm-Collection') || mediaType(exchange) === 'multipart/form-data'
      const add = isCollection ? addCollection : addFile
      const adder = new PartAdder()
      const response = await upload(exchange, false, (paid, options) =>
        buildManifest(paid, options, (manifest) => add(exchange, manifest, options.signal, adder)),
      )
      return adder.report(response)
    })
}
