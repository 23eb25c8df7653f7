import { once } from 'node:events'
import { request } from 'node:http'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'
import { send, start } from './http.js'

async function open(store) {
  const gateway = await start({ store, limits: { tags: 2 } })
  const post = (path, headers = {}, body = '') => send(gateway.url + path, { method: 'POST', headers, body })
  const paid = { 'swarm-postage-batch-id': JSON.parse((await post('/stamps/1000000000/20')).text).batchID }
  return {
    ...gateway,
    paid,
    toSwarm: async (body) => Number((await post('/bzz-raw:/', {}, body)).headers['x-swarm-tag']),
    toBee: async (body) => Number((await post('/bytes', paid, body)).headers['swarm-tag']),
  }
}

const tagsIn = async (store) => new Set((await store.tags.list()).map(({ uid }) => uid))

test('only the latest uploads keep their tags, on either API and across a restart', async () => {
  const store = closing(await openStore())
  const first = await open(store)
  const { uid: unfinished } = await store.tags.create()
  const [, second, third] = [await first.toSwarm('1'), await first.toBee('2'), await first.toSwarm('3')]
  expect(await tagsIn(store)).toEqual(new Set([unfinished, second, third]))
  await first.close()

  const next = await open(store)
  const later = [await next.toBee('4'), await next.toBee('5')]
  expect(await tagsIn(store)).toEqual(new Set([unfinished, ...later]))
})

test('an old tag stays while an upload is using it', async () => {
  const store = closing(await openStore())
  const { url, paid, toBee } = await open(store)
  const tag = await toBee('first')
  const slow = request(`${url}/bytes`, { method: 'POST', headers: { ...paid, 'swarm-tag': tag } })
  slow.write(Buffer.alloc(8 << 20))
  await expect.poll(async () => (await store.tags.get(tag)).split).toBeGreaterThan(1)
  for (const body of ['a', 'b', 'c']) await toBee(body)

  const [response] = await once(slow.end('end'), 'response')
  expect(response.resume().statusCode).toBe(201)
  expect(await tagsIn(store)).toContain(tag)
})
