import { DocSynchronizer, splice } from '@skep/doc-sync'
import { seededRandom, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { device, newStore } from './devices.js'

test.each([1, 2, 3, 4, 5, 6])('random edits, disconnections and restarts converge (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const relay = await newStore()
  const names = Array.from({ length: 3 + (seed % 3) }, tempFolder)
  const devices = await Promise.all(names.map(async (name) => ({ ...(await device(relay, name)), name })))
  const [saved, problems] = [[], []]
  const open = async (it) => {
    it.unsaved = []
    it.doc = await DocSynchronizer.init({
      ...it,
      doc: { log: [], map: {}, list: [], text: 'x'.repeat(seed > 2 ? 500 : 0) },
      sources: devices.map(({ feed }) => feed),
      secret: seed % 2 ? '05'.repeat(32) : undefined,
      snapshotFrequency: 1 + random.int(6),
      pushInterval: random.pick([0, 1e6]),
    })
    it.doc.problems.subscribe((problem) => problems.push(problem))
  }
  const push = async (it) => {
    await (random.int(8) ? it.doc.push() : it.doc.snapshot())
    saved.push(...it.unsaved.splice(0))
  }
  const edits = [
    (d) => Object.assign(d.map, { [random.int(4)]: random.pick([1, 'a', null, { b: [2] }]) }),
    (d) => delete d.map[random.int(4)],
    (d) => d.list.splice(random.int(d.list.length + 1), 0, random.int(99)),
    (d) => d.list.length > 0 && Object.assign(d.list, { [random.int(d.list.length)]: -1 }),
    (d) => d.list.length > 0 && d.list.splice(random.int(d.list.length), 1),
    (d) => splice(d, ['text'], random.int(d.text.length + 1), random.int(2), 'ab'),
  ]
  for (const it of devices) await open(it)

  for (let step = 0; step < 120; step++) {
    const it = random.pick(devices)
    const action = random.int(20)
    if (action < 10) {
      it.doc.change((d) => {
        d.log.push(step)
        random.pick(edits)(d)
      })
      it.unsaved.push(step)
    } else if (action < 15) await push(it)
    else if (action < 17) await it.doc.pullSources().catch((error) => (it.link ? Promise.reject(error) : error))
    else if (action < 19) it.link = it.link ? await it.link.close() : it.store.connect(relay)
    else {
      if (random.int(2)) await it.doc.close()
      await it.store.close()
      Object.assign(it, { store: await newStore(it.name), link: undefined })
      await it.store.collect()
      await open(it)
    }
  }

  for (const it of devices) {
    it.link ??= it.store.connect(relay)
    await push(it)
  }
  const versions = () => new Set(devices.map(({ doc }) => doc.heads.toSorted().join()))
  await expect.poll(() => versions().size).toBe(1)
  const { value } = devices[0].doc
  for (const { doc } of devices) expect(doc.value).toEqual(value)
  expect(value.log).toEqual(expect.arrayContaining(saved))
  expect(new Set(value.log).size).toBe(value.log.length)
  expect(problems.filter(({ code }) => code !== 'REMOTE_FAILED')).toEqual([])
})
