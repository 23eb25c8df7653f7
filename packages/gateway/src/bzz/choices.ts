/** The answer to a path that is the beginning of several names. */
import type { Manifest } from '@skep/manifest'
import { html } from 'hono/html'
import { HttpError } from '../http/errors.js'
import { accepts, errorResponse, page } from '../http/pages.js'
import type { Exchange } from '../http/routes.js'
import { type Locator, toUrl } from './locator.js'

const MOST_CHOICES = 100

/** The files and folders whose names begin with the last part of `path`. One more than is shown says that there are more. */
export async function listChoices(manifest: Manifest, path: string, signal: AbortSignal): Promise<string[]> {
  const { prefixes, entries } = await manifest.list(path, { signal })
  return [...prefixes, ...entries.map((entry) => entry.path)].sort().slice(0, MOST_CHOICES + 1)
}

export async function multipleChoices(
  exchange: Exchange,
  { scheme, address, path }: Locator,
  all: string[],
): Promise<Response> {
  const choices = all.slice(0, MOST_CHOICES).map((name) => ({ name, url: toUrl(scheme, address, name) }))
  const list = toUrl('bzz-list', address, path)
  if (all.length > MOST_CHOICES) choices.push({ name: '…', url: list })
  const links = html`${choices.map(({ name, url }) => html`<a href='${url}'>${name}</a><br/>`)}`
  if (accepts(exchange, 'text/html'))
    return page('300 Multiple Choices', html`<p>Several names begin with “${path}”:</p><p>${links}</p>`, 300)
  // Swarm 0.5 puts the links in its JSON too.
  const message = accepts(exchange, 'application/json')
    ? String(await links)
    : `Several names begin with "${path}": ${choices.map(({ url }) => url).join(' ')}`
  return errorResponse(new HttpError(300, message), exchange, `They are listed at ${list}`)
}
