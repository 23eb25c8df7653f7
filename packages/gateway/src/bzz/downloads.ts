import { invalidArgument } from '@skep/errors/internal'
import { contentTypeOf } from '@skep/manifest'
import { isName, isReference } from '../ens/names.js'
import { cacheControl, contentDisposition, isFresh, serveContent } from '../http/content.js'
import { HttpError } from '../http/errors.js'
import { accepts } from '../http/pages.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { sendStream } from '../http/send.js'
import { lookUpThroughLinks } from '../links.js'
import type { Services } from '../services.js'
import { manifestNeeded, redirect } from './answers.js'
import { toTar } from './archive.js'
import { listChoices, multipleChoices } from './choices.js'
import type { Finder, Found } from './finder.js'
import { type Locator, parseLocator, toUrl } from './locator.js'

/** GET and HEAD of `bzz`, `bzz-immutable`, `bzz-raw` and `bzz-hash`. */
export function downloadRoutes({ store, resolve }: Services, finder: Finder): Routes {
  async function find(exchange: Exchange, { scheme, address }: Locator): Promise<Found> {
    const found = scheme === 'bzz-immutable' && isName(address) ? undefined : await finder.find(exchange, address)
    if (found !== undefined && !(found.mutable && scheme === 'bzz-immutable')) return found
    throw new HttpError(404, `${address} is a name or a feed, so its content can change. Ask for it with bzz:/.`)
  }

  async function serveFile(exchange: Exchange): Promise<Response> {
    const locator = parseLocator(exchange)
    const { path, filename } = locator
    if (accepts(exchange, 'application/x-tar')) return serveTar(exchange, locator)
    // Without the slash, a page's relative links would lead out of its manifest.
    if (!locator.hasSlash && locator.address !== '') return redirect(exchange, (pathname) => `${pathname}/`)

    const { manifest, mutable } = await find(exchange, locator)
    const { signal } = exchange.req.raw
    const found = await lookUpThroughLinks(manifest, path, signal)
    if (found.kind === 'folder') return redirect(exchange, (pathname) => `${pathname}/`, mutable ? 302 : 301)
    if (found.kind === 'missing' && (path === '' || path.endsWith('/'))) throw noIndex(locator)
    if (found.kind !== 'file' || found.entry.status === 300) {
      const choices = await listChoices(manifest, path, signal)
      if (found.kind !== 'missing' || choices.length > 1) return multipleChoices(exchange, locator, choices)
      throw notFound(path)
    }
    const { reference, contentType = contentTypeOf(found.entry.path, manifest.format) } = found.entry
    const status = found.isErrorDocument ? 404 : 200
    return serveContent(exchange, store, reference, {
      contentType,
      filename,
      status,
      mutable: mutable || status !== 200,
    })
  }

  async function serveTar(exchange: Exchange, locator: Locator): Promise<Response> {
    const { signal } = exchange.req.raw
    const { manifest } = await find(exchange, locator).catch(manifestNeeded)
    const { path, filename } = locator
    const prefix = path !== '' && (await manifest.hasPrefix(`${path}/`, { signal })) ? `${path}/` : path
    if (prefix !== '' && !(await manifest.hasPrefix(prefix, { signal }))) throw notFound(path)
    const headers = {
      'Content-Type': 'application/x-tar',
      'Content-Disposition': contentDisposition(`${filename}.tar`),
      'Cache-Control': 'no-store',
    }
    return sendStream(exchange, 200, headers, toTar(manifest, prefix, signal))
  }

  /** The address itself or, with a path, exactly that entry of its manifest. */
  async function locate(
    exchange: Exchange,
    { address, path }: Locator,
  ): Promise<{ reference: string; mutable: boolean }> {
    const { signal } = exchange.req.raw
    if (path === '') return { reference: await resolve(address, signal), mutable: !isReference(address) }
    const { manifest, mutable } = await finder.find(exchange, address)
    const entry = await manifest.get(path, { signal })
    if (entry === undefined || entry.type === 'directory') throw notFound(path)
    return { reference: entry.reference, mutable }
  }

  return createRoutes()
    .on('GET', ['/bzz:/*', '/bzz-immutable:/*'], (exchange) => {
      // The same URL gives a tar archive to those who ask, and a cache must not answer them with the file.
      exchange.env.outgoing.appendHeader('Vary', 'Accept')
      return serveFile(exchange)
    })
    .get('/bzz-raw:/*', async (exchange) => {
      const locator = parseLocator(exchange)
      // Its scope would be all of /bzz-raw:/, so it could answer in place of anybody's content.
      if (exchange.req.header('service-worker')) throw new HttpError(403, 'Raw content cannot be a service worker.')
      const contentType = exchange.req.query('content_type') || contentTypeOf(locator.path, 'swarm-0.5')
      if (/[^ -~]/.test(contentType ?? '')) throw invalidArgument('content_type', 'one line of ASCII', contentType)
      const { reference, mutable } = await locate(exchange, locator)
      const headers = { 'X-Decrypted': String(reference.length > 64) }
      return serveContent(exchange, store, reference, { contentType, filename: locator.filename, mutable, headers })
    })
    .get('/bzz-hash:/*', async (exchange) => {
      const { reference, mutable } = await locate(exchange, parseLocator(exchange))
      const headers = { 'Content-Type': 'text/plain', ETag: `"${reference}"`, 'Cache-Control': cacheControl(mutable) }
      return isFresh(exchange, headers.ETag)
        ? new Response(null, { status: 304, headers })
        : new Response(reference, { headers })
    })
}

function noIndex({ address, path }: Locator): HttpError {
  const what = path === '' ? 'The manifest has no default entry' : `The folder "${path}" has no index page`
  return new HttpError(404, `${what}. Its files are listed at ${toUrl('bzz-list', address, path)}`)
}

function notFound(path: string): HttpError {
  return new HttpError(404, `The manifest has no file "${path}".`)
}
