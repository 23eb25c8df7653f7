import { followReference } from '@skep/manifest'
import { serveContent } from '../http/content.js'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { lookUpThroughLinks } from '../links.js'
import { PRIVATE, reveal } from './access.js'
import type { BeeContext } from './context.js'

export const BYTES = 'application/octet-stream'

/** GET and HEAD of `/bytes` and `/bzz`. Lost chunks of erasure-coded content are rebuilt by the reads themselves. */
export function downloadRoutes(context: BeeContext): Routes {
  const { store, resolve } = context

  async function locate(exchange: Exchange): Promise<{ reference: string; isName: boolean; headers?: typeof PRIVATE }> {
    const given = exchange.req.param('reference') ?? ''
    const reference = await resolve(given, exchange.req.raw.signal)
    const isName = reference !== given.toLowerCase()
    const revealed = await reveal(context, exchange, reference)
    return revealed === undefined ? { reference, isName } : { reference: revealed, isName, headers: PRIVATE }
  }

  async function servePath(exchange: Exchange): Promise<Response> {
    const { signal } = exchange.req.raw
    const { pathname, search } = new URL(exchange.req.url)
    const addSlash = (): Response =>
      new Response(null, { status: 308, headers: { Location: `${pathname}/${search}`, 'Cache-Control': 'no-cache' } })
    const [, , , ...segments] = pathname.split('/')
    if (segments.length === 0) return addSlash()

    const path = decodePath(segments.join('/'))
    const { reference, isName, headers } = await locate(exchange)
    const { manifest, isMutable } = await followReference(store, reference, { signal })
    if (manifest === undefined) throw new HttpError(404, 'This is not a manifest. Read it from /bytes.')
    const found = await lookUpThroughLinks(manifest, path, signal)
    if (found.kind === 'folder') return addSlash()
    if (found.kind !== 'file') throw new HttpError(404, `The manifest has no file ${JSON.stringify(path)}.`)

    const { entry } = found
    return serveContent(exchange, store, entry.reference, {
      contentType: entry.contentType,
      filename: (entry.metadata?.Filename ?? entry.path).split('/').at(-1),
      mutable: isName || isMutable,
      headers,
    })
  }

  return createRoutes()
    .get('/bytes/:reference', async (exchange) => {
      const { reference, isName, headers } = await locate(exchange)
      return serveContent(exchange, store, reference, { contentType: BYTES, mutable: isName, headers })
    })
    .get('/bzz/:reference/*', servePath)
}

function decodePath(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    throw new HttpError(400, 'The path is not percent-encoded UTF-8. Write "%" itself as "%25".')
  }
}
