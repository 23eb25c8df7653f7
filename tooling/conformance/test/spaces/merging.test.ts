/** How each structure combines what the writers of a space did apart. */
import { getBlob, putBlob, removeBlob } from '@skep/blobs'
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { Graph } from '@skep/graph'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { delay } from '@skep/internal/async'
import { withClockError } from '@skep/simulation/clock'
import { Sites } from '@skep/sites'
import { LogSet } from '@skep/structure'
import { collect, record, seededRandom } from '@skep/testing'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { Tree } from '@skep/tree'
import { VersionMapWriter } from '@skep/version-map'
import { describe, expect } from 'vitest'
import { promise, quiet } from '../group.js'
import { createSpace } from './group.js'

const YEAR = 365 * 24 * 3_600_000

/** Ann's and Bo's objects for one structure. */
async function pair(open) {
  const group = await createSpace()
  const bo = await group.join()
  const [anns, bos] = await Promise.all([group.ann, bo].map(({ space }) => open({ space, name: 'shared' })))
  return { ...group, bo, anns, bos, apart: (work) => group.apart([group.ann, bo], work) }
}

async function inTurn(...steps) {
  for (const step of steps) await step().then(() => delay(1000))
}

promise('a list is in order of time, and can be read at any index and in any range', async () => {
  const { ann, anns, bos, apart } = await pair((config) => DataListWriter.open(config))
  const all = Array.from({ length: 12 }, (_, i) => i)
  await apart(() => inTurn(...all.map((i) => () => (i % 3 === 0 ? anns : bos).append(i))))
  const reader = new DataListReader({ space: ann.space, name: 'shared' })
  const values = async (range) => (await collect(reader.iterate(range))).map(({ index, value }) => [index, value])

  expect(await Promise.all([...all, 12].map((i) => reader.get(i)))).toEqual([...all, undefined])
  expect(await values({ from: 4, to: 7 })).toEqual([4, 5, 6].map((i) => [i, i]))
  expect(await values({ from: 9, reverse: true })).toEqual([11, 10, 9].map((i) => [i, i]))
  expect(await anns.getLength()).toBe(12)
  // An answer comes after what its author has read, whatever its clock says.
  expect(await withClockError(-3_600_000, () => anns.append('answer'))).toBe(12)
  expect(await reader.get(12)).toBe('answer')
})

promise('a timeline is merged by time in both directions, and refuses a chapter in another name', async () => {
  const { ann, bo, anns, bos, apart } = await pair((config) => TimelineWriter.open(config))
  await apart(() => inTurn(...[0, 1, 2, 3, 4].map((i) => () => (i % 2 ? bos : anns).append(i))))
  const reader = new TimelineReader({ space: bo.space, name: 'shared' })
  const chapters = await collect(reader.iterate())
  const contents = (found) => found.map(({ content }) => content)

  expect(contents(chapters)).toEqual([0, 1, 2, 3, 4])
  expect(contents(await collect(reader.createIterator(chapters[3].id)))).toEqual([3, 2, 1, 0])
  expect(contents(await reader.getChapters(chapters[4].id, chapters[1].id))).toEqual([4, 3, 2])
  expect(contents([await reader.latest(), await reader.getChapterAt(chapters[3].timestamp + 1)])).toEqual([4, 3])
  await expect(bos.addChapter({ content: 5, author: ann.id })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

promise('a version map has one history for each object, whose latest version is the latest in time', async () => {
  const { ann, bo, anns, bos, apart } = await pair((config) =>
    VersionMapWriter.open({ ...config, types: { hive: ['id'] } }),
  )
  const id = { type: 'hive', id: 1 }
  await apart(() => inTurn(...[anns, bos, anns, bos].map((map, frames) => () => map.put({ ...id, frames }))))
  const entries = await anns.getAllVersionMapEntries(id)
  expect(entries.map(({ author }) => author)).toEqual([ann.id, bo.id, ann.id, bo.id])
  expect(await anns.getObject(entries[3].hash)).toEqual({ ...id, frames: 3 })
})

promise("any writer removes a graph's blob, but not an add that it has not seen", async () => {
  const { bo, anns, bos, apart } = await pair((config) => Graph.open(config))
  const [gone, kept] = await anns.addMany(['gone', 'kept'])
  const story = await anns.addStory({ ver: 0, type: 'about', rel: [kept] })
  await quiet()
  expect(await bos.source(kept)).toEqual(new Set([story]))
  expect([await bos.remove(gone), await bos.remove(story), await bos.remove(gone)]).toEqual([true, true, false])
  await quiet()
  await anns.keepOffline()
  await apart(() =>
    inTurn(
      () => bos.add('kept'),
      () => anns.remove(kept),
    ),
  )

  for (const graph of [anns, bos]) {
    expect([await collect(graph.iterate()), await graph.authors(kept)]).toEqual([[kept], [bo.id]])
    expect([await graph.source(kept), await graph.type('about')]).toEqual([new Set(), new Set()])
  }
})

promise('blobs and trees are encrypted under the key of the moment, and old ones stay readable', async () => {
  const { ann, join } = await createSpace()
  const [bo, cy, { space }] = [await join(), await join('reader'), ann]
  const [key, value] = [encodeUtf8('key'), encodeUtf8('value')]
  const write = async (space) => [await putBlob(space, 'same'), (await new Tree({ space }).put(key, value)).root]
  const before = await write(space)
  expect(await write(bo.space)).toEqual(before)
  await space.removeMember(bo.id)
  const after = await write(space)
  await quiet()

  expect(new Set([...before, ...after]).size).toBe(4)
  for (const [blob, root] of [before, after]) {
    expect(decodeUtf8(await getBlob(cy.space, blob))).toBe('same')
    expect(await new Tree({ space: cy.space, root }).get(key)).toEqual(value)
  }
  await expect(new Tree({ space: cy.space }).put(key, value)).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  expect(await removeBlob(space, before[0])).toBe(true)
})

promise('what a space stands for is refused beside it', async () => {
  const { space, store } = (await createSpace()).ann
  const extras = [{ secret: new Uint8Array(32) }, { store }, { signer: space.signer }, { feed: { user: space.member } }]
  for (const extra of extras) {
    for (const Structure of [TimelineWriter, DataListWriter, VersionMapWriter, Graph]) {
      const opening = async () => void (await Structure.open({ space, name: 'shared', ...extra }))
      await expect(opening, `${Structure.name} ${Object.keys(extra)}`).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
      })
    }
  }
  await expect(Sites.open({ space, ...extras[0] })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  await expect(putBlob(space, 'text', extras[0])).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

describe('a site', () => {
  async function createSite() {
    const group = await pair(({ space }) => new Sites({ space }))
    const url = await group.anns.createSite({ name: 'handbook', title: 'Handbook' })
    for (const name of ['both', 'doomed']) await group.anns.writeFile(url + name, 'first')
    await quiet()
    await group.bos.keepSite(url)
    const filesOf = async (sites, options) => {
      const names = await sites.listFiles(url, options)
      return Object.fromEntries(
        await Promise.all(names.map(async (name) => [name, await sites.readFile(url + name, options)])),
      )
    }
    return { ...group, url, filesOf }
  }

  promise('has the files, settings and checkpoints of all, and of two changes to one file the later', async () => {
    const { ann, bo, anns, bos, join, apart, url, filesOf } = await createSite()
    await apart(() =>
      inTurn(
        () => bos.writeFile(`${url}both`, "Bo's"),
        () => anns.writeFile(`${url}both`, "Ann's"),
        () => anns.writeCheckpoint(url, 'v1'),
        () => anns.configure(url, { description: 'How to keep bees' }),
        () => bos.deleteFile(`${url}doomed`),
        () => bos.writeCheckpoint(url, 'v1'),
        () => bos.configure(url, { title: 'Bees', error: 'both' }),
        () => bos.writeFile(`${url}new`, 'new'),
      ),
    )
    const reader = await join('reader')
    const cys = new Sites({ space: reader.space })
    const check = async (sites) => {
      expect(await filesOf(sites)).toMatchObject({ both: "Ann's", new: 'new' })
      expect(await sites.exists(`${url}doomed`)).toBe(false)
      const info = await sites.getInfo(url)
      expect(info).toMatchObject({ title: 'Bees', description: 'How to keep bees', index: 'index.html', error: 'both' })
      expect(await Promise.all(info.checkpoints.map(({ name: version }) => filesOf(sites, { version })))).toEqual([
        { both: "Ann's", doomed: 'first' },
        { both: "Bo's" },
      ])
    }
    for (const sites of [anns, bos, cys]) await check(sites)
    expect(await cys.listSites()).toEqual([url])
    expect(await filesOf(cys, { version: 3 })).toEqual({ both: "Bo's", doomed: 'first' })
    expect(await cys.getHistory(url, { from: 3, to: 5 })).toMatchObject([
      { version: 3, author: bo.id, changes: [{ type: 'changed', path: '/both' }] },
      { version: 4, author: ann.id, changes: [{ type: 'changed', path: '/both' }], checkpoints: ['v1'] },
    ])
    await expect(bos.createSite({ name: 'handbook' })).rejects.toMatchObject({ code: 'ALREADY_EXISTS' })

    // The next version has the result, and pruning keeps what it needs.
    expect(await anns.writeFile(`${url}last`, 'last').then(() => anns.getInfo(url))).toMatchObject({ version: 11 })
    await anns.keepSite(url)
    await anns.prune(url)
    await ann.goOffline()
    await ann.store.collect()
    for (const sites of [anns, cys]) await check(sites)
  })

  promise("reports a writer's bad steps, and can still be read and changed", async () => {
    const { bo, anns, url, filesOf } = await createSite()
    const [problems, random, { root }] = [record(anns.problems), seededRandom(1), await anns.getInfo(url)]
    const step = { version: 1, root, base: root, timestamp: 0, clock: 'f'.repeat(40) }
    const faults = [{ version: 2 }, { clock: -1 }, { base: 'ab' }, { seen: [] }, { root: 'ab'.repeat(64) }]
    faults.push({ root: await putBlob(bo.space, 'no manifest') })
    const good = encodeUtf8(JSON.stringify(step))
    const payloads = [
      ...['', 'null', ...faults.map((fault) => JSON.stringify({ ...step, ...fault }))],
      ...Array.from({ length: 20 }, () => good.with(random.int(good.length), random.int(256))),
    ]
    const logs = new LogSet({ space: bo.space, name: url.slice(6, -1) }, { name: 'skep/site', decode: String })
    await logs.append(() => payloads.map((payload) => ({ payload })))
    await quiet()

    await anns.writeFile(`${url}both`, 'changed')
    expect(await filesOf(anns)).toEqual({ both: 'changed', doomed: 'first' })
    expect((await anns.getHistory(url)).at(-1).changes).toEqual([{ type: 'changed', path: '/both' }])
    expect(new Set(problems.map(({ details }) => details.user))).toEqual(new Set([bo.space.signer.address]))
  })

  promise("is not frozen by a writer's wrong clock", async () => {
    const { anns, bos, url } = await createSite()
    await withClockError(YEAR, () => bos.writeFile(`${url}both`, 'from the future'))
    await quiet()
    await anns.writeFile(`${url}both`, 'put right')
    await quiet()
    expect(await bos.readFile(`${url}both`)).toBe('put right')
  })

  promise('loses the late change of a removed writer, also where another has built on it', async () => {
    const { ann, bo, anns, bos, join, url, filesOf } = await createSite()
    const cy = await join()
    await ann.goOffline()
    await ann.space.removeMember(bo.id)
    await delay(1000)
    await bos.writeFile(`${url}both`, 'late')
    await quiet()
    await new Sites({ space: cy.space }).writeFile(`${url}doomed`, "Cy's")
    await quiet()
    ann.goOnline()
    await quiet()
    expect(await filesOf(anns)).toEqual({ both: 'first', doomed: "Cy's" })
  })
})
