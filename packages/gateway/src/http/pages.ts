import { STATUS_CODES } from 'node:http'
import { isSkepError } from '@skep/errors'
import { html, raw } from 'hono/html'
import { toHttpError } from './errors.js'
import type { Exchange } from './routes.js'

/** Made by the `html` tag, which escapes every value that is put into it. */
export type Markup = ReturnType<typeof html>

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 52rem; margin: 3rem auto; padding: 0 1rem; overflow-wrap: anywhere }
  h1 { font-size: 1.4rem } h2 { font-size: 1.1rem; margin-top: 2rem }
  table { border-collapse: collapse; width: 100% }
  th, td { padding: .3rem 1rem .3rem 0; text-align: left; border-bottom: 1px solid #8884 }
  label { display: block; margin: .6rem 0 }`

/** One of the gateway's own pages. None needs a script, so none may run one. */
export async function page(title: string, content: Markup, status = 200, headers = {}): Promise<Response> {
  const text = await html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${raw(STYLE)}</style>
<h1>${title}</h1>
${content}
</html>
`
  return new Response(text.toString(), {
    status,
    headers: {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
      'Cache-Control': 'no-store',
      ...headers,
    },
  })
}

/** Whether the `Accept` header names `type` itself. A wildcard does not count. */
export function accepts(exchange: Exchange, type: string): boolean {
  return (exchange.req.header('accept') ?? '').split(',').some((range) => range.split(';')[0]?.trim() === type)
}

/** An error in Swarm 0.5's three forms. Text is the default, since Erebos reads its `Message: ` line. */
export function errorResponse(error: unknown, exchange: Exchange, details = ''): Response | Promise<Response> {
  const { status, message, headers: own } = toHttpError(error)
  const headers = {
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...(isSkepError(error) && { 'Skep-Error': error.code }),
    ...own,
  }
  if (accepts(exchange, 'text/html')) {
    return page(`${status} ${STATUS_CODES[status]}`, html`<p>${message}</p>`, status, headers)
  }
  const time = new Date().toUTCString()
  if (accepts(exchange, 'application/json')) {
    return Response.json({ Msg: message, Code: status, Timestamp: time, Details: details }, { status, headers })
  }
  return new Response(`Code: ${status}\nMessage: ${message.replace(/\p{Cc}+/gu, ' ')}\nTimestamp: ${time}\n`, {
    status,
    headers: { 'Content-Type': 'text/plain; charset=utf-8', ...headers },
  })
}
