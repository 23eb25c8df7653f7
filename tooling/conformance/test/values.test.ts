import { ChannelManager } from '@skep/channels'
import { DataListWriter } from '@skep/feed-list'
import { FeedWriter } from '@skep/feeds'
import { Graph } from '@skep/graph'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'
import { describe, expect, test } from 'vitest'

const HALF_AN_EMOJI = 'a😀'.slice(0, 2)

async function own() {
  const signer = createSigner()
  return { store: closing(await openStore()), signer, feed: { user: signer.address, name: 'values' } }
}

/** Each writes a JSON object, and resolves to what a reader then gets. */
const ROUND_TRIPS = {
  async timeline(config, value) {
    const timeline = new TimelineWriter(config)
    await timeline.append(value)
    return (await timeline.latest()).content
  },
  async list(config, value) {
    const list = new DataListWriter(config)
    return list.get(await list.append(value))
  },
  async channel({ store, signer }, value) {
    const channels = new ChannelManager({ store, signer })
    await channels.createChannel('chat')
    return (await channels.get((await channels.append('chat', value)).id)).data
  },
  async 'version map'(config, value) {
    const notes = new VersionMapWriter({ ...config, types: { note: ['id'] } })
    const { idHash } = await notes.put({ type: 'note', id: 1, value })
    return (await notes.getVersion(idHash)).object.value
  },
  async graph(config, value) {
    const graph = new Graph(config)
    return (await graph.getStory(await graph.addStory({ type: 'note', body: value }))).body
  },
}

class Secretive {
  #amount = 1
  get amount() {
    return this.#amount
  }
}

describe.each(Object.entries(ROUND_TRIPS))('a %s', (_, roundTrip) => {
  test.each([
    ['NaN', Number.NaN],
    ['Infinity', -Infinity],
    ['a bigint', 10n ** 18n],
    ['a Map', new Map([['a', 1]])],
    ['a Set', new Set([1])],
    ['bytes', Uint8Array.of(1, 2)],
    ['a Buffer', Buffer.of(1, 2)],
    ['an ArrayBuffer', new ArrayBuffer(2)],
    ['floats', Float32Array.of(0.5)],
    ['a Blob', new Blob(['x'])],
    ['a RegExp', /x/],
    ['an Error', new Error('x')],
    ['a function', () => {}],
    ['a symbol', Symbol('x')],
    ['a hole in a list', undefined],
    ['an invalid Date', new Date(Number.NaN)],
    ['an instance with private fields alone', new Secretive()],
  ])('refuses %s with its path', async (_, odd) => {
    await expect(roundTrip(await own(), { deep: [0, odd] })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining('.deep[1]'),
    })
  })

  test('refuses a value that contains itself', async () => {
    const circle = { inner: {} }
    circle.inner = circle
    await expect(roundTrip(await own(), circle)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
  })

  test('gives JSON back as it went in', async () => {
    const value = {
      ...JSON.parse('{"__proto__":{"a":1}}'),
      numbers: [1e19, 2 ** 53, 5e-324, -1.5],
      texts: ['', '\0', '\uFEFF', HALF_AN_EMOJI, 'é'.normalize('NFD')],
      [HALF_AN_EMOJI]: [null, [], {}],
    }
    expect(JSON.stringify(sorted(await roundTrip(await own(), value)))).toBe(JSON.stringify(sorted(value)))
  })

  test('gives a Date as its text, and leaves out a member that is undefined', async () => {
    const value = { at: new Date(1e12), absent: undefined }
    expect(await roundTrip(await own(), value)).toStrictEqual({ at: '2001-09-09T01:46:40.000Z' })
  })
})

const sorted = (object) => Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1))

test('text that is stored as UTF-8 is refused if it has half an emoji', async () => {
  const config = await own()
  const sites = new Sites({ store: config.store, signer: config.signer })
  const url = await sites.createSite()
  for (const write of [
    () => new FeedWriter(config).append(HALF_AN_EMOJI),
    () => new Graph(config).add(HALF_AN_EMOJI),
    () => sites.writeFile(`${url}a.txt`, HALF_AN_EMOJI),
  ])
    await expect(write()).rejects.toMatchObject({ code: 'INVALID_ARGUMENT', details: { offset: 1 } })
})

test("a version map takes ONE's $type$, as a channel does", async () => {
  const people = new VersionMapWriter({ ...(await own()), types: { Person: ['email'] } })
  const person = { $type$: 'Person', email: 'ann@example.org', name: 'Ann' }

  const { hash } = await people.put(person)

  expect((await people.getVersion({ $type$: 'Person', email: 'ann@example.org' })).object).toEqual(person)
  expect(await people.getFileType(hash)).toBe('Person')
})
