import { putBlob } from '@skep/blobs'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { buildManifest, type Manifest, pin } from '@skep/manifest'
import type { Store } from '@skep/store'
import { PartAdder } from '../add-parts.js'
import { streamBody } from '../http/body.js'
import { HttpError } from '../http/errors.js'
import { cleanPath, formParts, mediaType, tarParts } from '../http/parts.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { answerWith, manifestNeeded } from './answers.js'
import { parseLocator, toUrl } from './locator.js'

const LONGEST_TAG_NAME = 256

/** POST of `bzz` and `bzz-raw`, and DELETE of `bzz`. Each is stored whole or not at all. */
export function uploadRoutes({ store, storeFor, limits, recentTags, resolve }: Services): Routes {
  /** Counts `write` with a tag, pins what it stored if asked to, and answers with the reference. */
  async function upload(
    exchange: Exchange,
    raw: boolean,
    write: (target: Store, tag: number) => Promise<string>,
  ): Promise<Response> {
    const target = await storeFor(exchange)
    const name = exchange.req.header('x-swarm-tag') || `unnamed_tag_${Math.floor(Date.now() / 1000)}`
    checkLimit('length of a tag name', name.length, LONGEST_TAG_NAME)
    const { uid } = await store.tags.create({ name: Buffer.from(name, 'latin1').toString() })
    const reference = await write(target, uid).catch(async (error) => {
      await store.tags.delete(uid)
      throw error
    })
    await store.tags.finish(uid, reference)
    await recentTags.keep(uid)
    if (exchange.req.header('x-swarm-pin')?.toLowerCase() === 'true') await pin(store, reference, { raw })
    // The status page's form asks to be shown what it sent.
    if (!raw && exchange.req.query('then') === 'list') return exchange.redirect(toUrl('bzz-list', reference, ''), 303)
    const headers = { 'Content-Type': 'text/plain', 'X-Swarm-Tag': String(uid) }
    return new Response(reference, { headers })
  }

  async function addBody(exchange: Exchange, manifest: Manifest, folder: string, adder: PartAdder): Promise<void> {
    const [type, { signal }] = [mediaType(exchange), exchange.req.raw]
    if (type === 'application/x-tar') {
      await adder.add(manifest, tarParts(exchange, limits), signal, ({ path, contentType, mode, mtime, content }) => ({
        path: join(folder, path),
        contentType,
        mode,
        mtime,
        content,
      }))
    } else if (type === 'multipart/form-data') {
      await adder.add(manifest, formParts(exchange, limits), signal, ({ path, contentType = '', content }) => ({
        path: join(folder, path),
        contentType,
        content,
      }))
    } else {
      const [contentType, content] = [exchange.req.header('content-type'), streamBody(exchange, limits.bodySize)]
      await manifest.addFiles([{ path: folder, contentType, mode: 0o644, content }], { signal })
    }
  }

  const startOf = (address: string, signal: AbortSignal): Promise<string> =>
    resolve(address, signal).catch(answerWith(500, 'NOT_FOUND'))

  return createRoutes()
    .post('/bzz-raw:/*', (exchange) => {
      const { address, path } = parseLocator(exchange)
      if (path !== '' || (address !== '' && address !== 'encrypt')) {
        throw new HttpError(400, 'Raw content has no path. Post it to /bzz-raw:/ or /bzz-raw:/encrypt.')
      }
      if (!exchange.req.header('content-length')) throw new HttpError(400, 'A raw upload needs a Content-Length.')
      const options = { format: 'swarm-0.5', encrypt: address === 'encrypt', signal: exchange.req.raw.signal } as const
      return upload(exchange, true, (target, tag) =>
        putBlob(target, streamBody(exchange, limits.bodySize), { ...options, tag }),
      )
    })
    .post('/bzz:/*', async (exchange) => {
      const { address, path } = parseLocator(exchange)
      const { signal } = exchange.req.raw
      if (mediaType(exchange) === '') throw new HttpError(400, 'An upload to bzz:/ needs a Content-Type.')
      const encrypt = address === 'encrypt'
      const from = address === '' || encrypt ? undefined : await startOf(address, signal)
      const folder = cleanPath(path)
      const adder = new PartAdder()
      const edit = async (manifest: Manifest): Promise<void> => {
        await addBody(exchange, manifest, folder, adder)
        // In a form, the default entry is the part with an empty name.
        const index = mediaType(exchange) === 'application/x-tar' && exchange.req.query('defaultpath')
        if (!index) return
        await manifest
          .setDocuments({ index: join(folder, cleanPath(index)) }, { signal })
          .catch(answerWith(500, 'NOT_FOUND'))
      }
      const response = await upload(exchange, false, (target, tag) =>
        buildManifest(target, { format: 'swarm-0.5', encrypt, from, tag, signal }, edit).catch(manifestNeeded),
      )
      return adder.report(response)
    })
    .delete('/bzz:/*', async (exchange) => {
      const { address, path } = parseLocator(exchange)
      const { signal } = exchange.req.raw
      if (address === '') throw invalidArgument('The URL', '/bzz:/<manifest>/<path>', exchange.req.path)
      const reference = await buildManifest(
        await storeFor(exchange),
        { from: await startOf(address, signal), signal },
        async (manifest) => {
          await (path.endsWith('/') ? manifest.removeAll(path, { signal }) : manifest.remove(path, { signal }))
        },
      ).catch(manifestNeeded)
      return new Response(reference, { headers: { 'Content-Type': 'text/plain' } })
    })
}

function join(folder: string, path: string): string {
  return [folder, path].filter(Boolean).join('/')
}
