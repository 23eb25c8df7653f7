import { once } from 'node:events'
import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { startGateway } from '@skep/gateway'
import { onTestFinished } from 'vitest'

/** A gateway that closes with the test. */
export async function start(options = {}) {
  const gateway = await startGateway(options)
  onTestFinished(() => gateway.close())
  return gateway
}

/** Unlike `fetch`, this sends any header, adds none, leaves the path as it is and follows no redirect. */
export async function send(url, { method = 'GET', headers = {}, body = undefined } = {}) {
  const { origin } = new URL(url)
  const [response] = await once(
    request(origin, { path: url.slice(origin.length), method, headers }).end(body),
    'response',
  )
  const bytes = await buffer(response)
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
}
