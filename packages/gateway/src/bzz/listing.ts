import { type JsonEntry, toJsonEntry, withSizes } from '@skep/manifest/internal'
import { html } from 'hono/html'
import { accepts, type Markup, page } from '../http/pages.js'
import { createRoutes, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { json, manifestNeeded, redirect } from './answers.js'
import type { Finder } from './finder.js'
import { type Locator, parseLocator, toUrl } from './locator.js'

/** `bzz-list`, as JSON or as a page. */
export function listingRoutes({ store }: Services, finder: Finder): Routes {
  return createRoutes().get('/bzz-list:/*', async (exchange) => {
    const locator = parseLocator(exchange)
    if (!locator.hasSlash && locator.address !== '') return redirect(exchange, (pathname) => `${pathname}/`)
    const { signal } = exchange.req.raw
    const { manifest } = await finder.find(exchange, locator.address).catch(manifestNeeded)
    const { prefixes, entries: files } = await manifest.list(locator.path, { signal })
    const entries: JsonEntry[] = []
    for await (const file of manifest.format === 'bee' ? withSizes(store, files, { signal }) : files) {
      entries.push(toJsonEntry({ ...file, path: file.path || '/' }))
    }
    if (accepts(exchange, 'text/html')) return page(`Index of /${locator.path}`, table(locator, prefixes, entries))
    return json({ ...(prefixes.length > 0 && { common_prefixes: prefixes }), ...(entries.length > 0 && { entries }) })
  })
}

function table({ address, path: prefix }: Locator, folders: string[], entries: JsonEntry[]): Markup {
  const here = prefix.slice(0, prefix.lastIndexOf('/') + 1)
  const row = (url: string, name: string, type?: string, size?: number): Markup =>
    html`<tr><td><a href="${url}">${name}</a><td>${type}<td>${size}\n`
  return html`<p><code>${address}</code></p>
<table>
<tr><th>Path<th>Type<th>Bytes
${here === '' ? '' : row(toUrl('bzz-list', address, here.replace(/[^/]*\/$/, '')), '../')}
${folders.map((path) => row(toUrl('bzz-list', address, path), path.slice(here.length)))}
${entries.map(({ path = '', contentType, size = 0 }) => row(toUrl('bzz', address, path === '/' ? '' : path), path.slice(here.length), contentType, size))}
</table>`
}
