import { ChannelManager } from '@skep/channels'
import { delay } from '@skep/internal/async'
import { createSigner } from '@skep/secp256k1'
import { withClockError } from '@skep/simulation/clock'
import { openStore } from '@skep/store'
import { collect } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'
import { describe, expect } from 'vitest'
import { promise } from './group.js'

const MINUTE = 60_000
const HOUR = 60 * MINUTE
const YEAR = 365 * 24 * HOUR

describe('in a channel', () => {
  async function chat(maxSize?: number) {
    const [store, keys] = [await openStore(), [createSigner(), createSigner()]]
    const [ann, bob] = keys.map((signer) => new ChannelManager({ store, signer, defaultOwner: keys[0].address }))
    await ann.createChannel('chat', { writers: [keys[1].address] })
    await ann.setChannelSettings('chat', { maxSize })
    const read = async (reader = ann) => (await reader.getObjects({ channelId: 'chat' })).map(({ data }) => data)
    return { ann, bob, read }
  }

  for (const error of [-MINUTE, -23 * HOUR]) {
    promise(`an answer from a clock that is off by ${error} ms follows its question`, async () => {
      const { ann, bob, read } = await chat()
      for (const round of [1, 2, 3]) {
        await ann.append('chat', `question ${round}`)
        await read(bob)
        await withClockError(error, () => bob.append('chat', `answer ${round}`))
        await read(ann)
      }
      expect(await read()).toEqual([1, 2, 3].flatMap((round) => [`question ${round}`, `answer ${round}`]))
    })
  }

  promise("a writer's posts keep their order when its clock steps back", async () => {
    const { ann, read } = await chat()
    await ann.append('chat', 1)
    await withClockError(-2000, () => ann.append('chat', 2))
    expect(await read()).toEqual([1, 2])
  })

  promise('a clock that is a year ahead moves no other', async () => {
    const { ann, bob, read } = await chat()
    await withClockError(YEAR, () => bob.append('chat', 'future'))
    await read()
    expect((await ann.append('chat', 'today')).timestamp).toBeLessThan(Date.now() + MINUTE)
  })

  promise('a timestamp that the caller gives stays as given', async () => {
    const { ann } = await chat()
    await ann.append('chat', 'today')
    for (const timestamp of [0, 1000, Date.now() + YEAR])
      expect(await ann.append('chat', 'dated', { timestamp })).toMatchObject({ timestamp })
  })

  for (const whose of ['ann', 'bob']) {
    promise(`maxSize does not evict a new post for those that ${whose} dated next year`, async () => {
      const group = await chat(5)
      for (let i = 0; i < 6; i++) await withClockError(YEAR, () => group[whose].append('chat', 'future'))

      await group.ann.append('chat', 'today')

      expect(await group.read()).toContain('today')
      await group.ann.setChannelSettings('chat', { maxSize: 100 })
      expect(await group.read(group.bob)).toContain('today')
    })
  }
})

describe('in a timeline', () => {
  for (const [wrong, error] of [
    [[10], -YEAR],
    [[2], YEAR],
    [[0, 1, 7, 8, 9, 19], YEAR],
    [[1, 5, 6, 18], -YEAR],
  ]) {
    promise(`a search by time finds all others when chapters ${wrong} are off by ${error} ms`, async () => {
      const [store, signer, from] = [await openStore(), createSigner(), Date.now()]
      const news = new TimelineWriter({ store, signer, feed: { user: signer.address } })
      const good = []
      for (let i = 0; i < 20; i++) {
        const chapter = await withClockError(wrong.includes(i) ? error : 0, () => news.append(i))
        if (!wrong.includes(i)) good.push(chapter)
        await delay(1000)
      }
      const found = async (range) =>
        (await collect(news.iterate({ ...range, to: Date.now() }))).filter(({ content }) => !wrong.includes(content))

      expect(await found({ from })).toEqual(good)
      expect(await found({ from, reverse: true })).toEqual(good.toReversed())
      expect(await found({ from: good[8].timestamp })).toEqual(good.slice(8))
      for (const chapter of good) expect(await news.getChapterAt(chapter.timestamp)).toEqual(chapter)
    })
  }
})

promise('in a version map, an edit is the latest although the one that it follows is dated next year', async () => {
  const [store, keys] = [await openStore(), [createSigner(), createSigner()]]
  const shared = { store, sources: keys.map(({ address }) => address), types: { note: ['id'] } }
  const [ann, bob] = keys.map((signer) => new VersionMapWriter({ ...shared, signer, feed: { user: signer.address } }))

  await withClockError(YEAR, () => bob.put({ type: 'note', id: 1, text: 'old' }))
  await ann.put({ type: 'note', id: 1, text: 'new' })

  expect((await bob.getVersion({ type: 'note', id: 1 })).object.text).toBe('new')
})
