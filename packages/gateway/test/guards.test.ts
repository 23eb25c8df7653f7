import { once } from 'node:events'
import { startGateway } from '@skep/gateway'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { send, start } from './http.js'

const token = 'a-token-of-some-length'
const UPLOAD = '/bzz-raw:/'
const SOCKET = `/gsoc/subscribe/${'ab'.repeat(32)}`

async function handshake(url, options = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), options)
  try {
    await once(socket, 'open')
  } catch (error) {
    return error.message
  }
  return 'open'
}

test('answers only to its own host names, matched exactly', async () => {
  const { url } = await start({ hosts: ['Swarm.Example'] })
  const statusAs = async (host) => (await send(`${url}/`, { headers: { host } })).status
  for (const host of ['localhost', 'LOCALHOST:9000', '127.0.0.1:1', 'swarm.example'])
    expect(await statusAs(host)).toBe(200)
  for (const host of ['localhost.gateway.example', 'notlocalhost', 'a.swarm.example'])
    expect(await statusAs(host)).toBe(403)
  expect(await handshake(`${url}${SOCKET}`, { headers: { host: 'other.example' } })).toMatch('403')
})

test('refuses writes and WebSockets from a foreign origin unless it is allowed', async () => {
  const { url } = await start({ origins: ['https://app.example/'] })
  const post = (origin) => send(`${url}${UPLOAD}`, { method: 'POST', headers: { origin } })
  for (const origin of ['https://app.example.org', 'http://app.example', 'null', 'http://127.0.0.1:1']) {
    expect((await post(origin)).status).toBe(403)
    expect(await handshake(`${url}${SOCKET}`, { origin })).toMatch('403')
    expect((await send(`${url}/`, { headers: { origin } })).headers).not.toHaveProperty('access-control-allow-origin')
  }
  expect((await post(url)).status).toBe(200)
  expect((await post('https://app.example')).headers['access-control-allow-origin']).toBe('https://app.example')
  expect(await handshake(`${url}${SOCKET}`, { origin: 'https://app.example' })).toBe('open')
  const headers = { origin: 'https://app.example', 'access-control-request-headers': 'x-swarm-pin' }
  expect((await send(`${url}${UPLOAD}`, { method: 'OPTIONS', headers })).headers['access-control-allow-headers']).toBe(
    'x-swarm-pin',
  )
})

test('a token guards writes and WebSockets, and is required beyond loopback', async () => {
  await expect(startGateway({ address: '0.0.0.0' })).rejects.toThrow('token')
  await expect(startGateway({ token: 'short' })).rejects.toThrow('16')
  const { url } = await start({ token })
  const post = async (headers) => (await send(`${url}${UPLOAD}`, { method: 'POST', headers })).status
  expect((await send(`${url}/`)).status).toBe(200)
  expect(await post({})).toBe(401)
  expect(await post({ authorization: `Bearer ${token}x` })).toBe(401)
  expect(await post({ authorization: `Bearer ${token}` })).toBe(200)
  expect(await handshake(`${url}${SOCKET}`)).toMatch('401')
  expect(await handshake(`${url}${SOCKET}?token=${token}`)).toBe('open')
})

test('a client that offers HTTP/2 keeps its body', async () => {
  const { url } = await start()
  const headers = { connection: 'Upgrade', upgrade: 'h2c' }
  const { text: reference } = await send(url + UPLOAD, { method: 'POST', headers, body: 'kept' })
  expect((await send(url + UPLOAD + reference)).text).toBe('kept')
})

test('a port in use is reported, and closing ends WebSockets', async () => {
  const gateway = await start()
  await expect(startGateway({ port: Number(new URL(gateway.url).port) })).rejects.toThrow('another port')
  const socket = new WebSocket(`${gateway.url}${SOCKET}`)
  await once(socket, 'open')
  await Promise.all([once(socket, 'close'), gateway.close(), gateway.close()])
})
