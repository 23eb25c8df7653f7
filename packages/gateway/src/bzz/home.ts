import { html } from 'hono/html'
import { accepts, type Markup, page } from '../http/pages.js'
import { createRoutes, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'

/** `/`: the state of the store, and forms to upload with. A gateway with a token shows them at `/?token=TOKEN`. */
export function homeRoutes({ store }: Services): Routes {
  return createRoutes().get('/', async (exchange) => {
    if (!accepts(exchange, 'text/html')) return exchange.text('Skep. Ask for /bzz:/<reference>/, or post to /bzz:/.\n')
    if (!exchange.var.caller.authorized) {
      return page(
        'Skep',
        html`<p>Content is at <code>/bzz:/&lt;reference&gt;/</code>. To upload, open <code>/?token=…</code>.</p>`,
      )
    }
    const { chunks, bytes } = await store.stats()
    const token = exchange.req.query('token')
    const query = new URLSearchParams([['then', 'list'], ...(token ? [['token', token]] : [])])
    const form = (label: string, input: Markup): Markup => html`
<form method="post" action="/bzz:/?${query}" enctype="multipart/form-data">
  <label>${label} ${input}</label>
  <button>Upload</button> <button formaction="/bzz:/encrypt?${query}">Upload encrypted</button>
</form>`
    const content = html`<table>
<tr><th>Chunks<td>${chunks.toLocaleString('en')}
<tr><th>Stored<td>${(bytes / 1e6).toFixed(1)} MB
<tr><th>Peers<td>${store.connected ? 'connected' : 'none'}
</table>
<h2>Upload</h2>
${form('Files', html`<input type="file" name="file" multiple required>`)}
${form('A folder', html`<input type="file" name="file" webkitdirectory required>`)}`
    // The token in this page's URL must not reach what is opened from it.
    return page('Skep', content, 200, { 'Referrer-Policy': 'strict-origin' })
  })
}
