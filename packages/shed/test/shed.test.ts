import { existsSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { codecs, createMemoryBackend, deleteShed, openShed, shedExists } from '@skep/shed'
import { closing, seededRandom, startModule, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const text = { key: codecs.string, value: codecs.string }

describe.each([
  ['memory', () => ({ backend: createMemoryBackend() })],
  ['LevelDB', () => ({ name: tempFolder() })],
])('on %s', (_, place) => {
  test('keeps each kind of collection, under a new name too, and checks its types', async () => {
    const options = place()
    const first = await openShed(options)
    await (await first.field('config', codecs.json())).put({ a: [1] })
    await (await first.vector('bins')).put(7, 2 ** 53 - 1)
    await (await first.index('old', text)).put('k', '')
    expect([await first.renameIndex('old', 'new'), await first.renameIndex('old', 'new')]).toEqual([true, false])
    await expect(first.renameIndex('new', 'bins')).rejects.toMatchObject({ code: 'ALREADY_EXISTS' })
    await first.close()

    const shed = closing(await openShed(options))
    expect(await (await shed.field('config', codecs.json())).get()).toEqual({ a: [1] })
    expect(await (await shed.vector('bins')).get(7)).toBe(2 ** 53 - 1)
    expect(await (await shed.index('new', text)).getMany(['k', 'x'])).toEqual(['', undefined])
    await expect(shed.field('config', codecs.string)).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' })
  })

  test('counts atomically, and never below zero', async () => {
    const shed = closing(await openShed(place()))
    const counter = await shed.counter('n')
    await Promise.all(Array.from({ length: 50 }, () => counter.add(1)))
    await shed.transaction(async (batch) => [await counter.add(1, batch), await counter.add(1, batch)])
    expect([await counter.get(), await counter.add(-99)]).toEqual([52, 0])
  })

  test('writes nothing of a transaction that throws', async () => {
    const shed = closing(await openShed(place()))
    const index = await shed.index('i', text)
    const failing = shed.transaction((batch) => {
      index.put('a', 'b', batch)
      throw new Error('stop')
    })
    await expect(failing).rejects.toThrow('stop')
    expect(await index.has('a')).toBe(false)
  })

  test('iterates as a sorted array would, within its own keys', async () => {
    const shed = closing(await openShed(place()))
    const random = seededRandom(1)
    const kinds = { key: codecs.bytes, value: codecs.none }
    const [before, index, after] = [
      await shed.index('a', kinds),
      await shed.index('b', kinds),
      await shed.index('c', kinds),
    ]
    const key = () => Uint8Array.from({ length: random.int(8) }, () => random.pick([0, 1, 128, 255]))
    const hex = (bytes) => Buffer.from(bytes).toString('hex')
    const model = new Set()
    const change = (count) =>
      shed.transaction((batch) => {
        for (let i = 0; i < count; i++) {
          const [k, remove] = [key(), random.int(4) === 0]
          if (remove) index.delete(k, batch)
          else for (const each of [before, index, after]) each.put(k, null, batch)
          model[remove ? 'delete' : 'add'](hex(k))
        }
      })
    await change(8000)

    const tests = {
      gt: (k, b) => k > b,
      gte: (k, b) => k >= b,
      lt: (k, b) => k < b,
      lte: (k, b) => k <= b,
      prefix: (k, b) => k.startsWith(b),
    }
    for (let round = 0; round < 100; round++) {
      await change(10)
      const bounds = Object.keys(tests).flatMap((name) => (random.int(4) === 0 ? [[name, key().slice(0, 3)]] : []))
      const [reverse, limit] = [random.int(2) === 0, random.pick([undefined, 0, 1, 256, 300])]
      const sorted = [...model].filter((k) => bounds.every(([name, bound]) => tests[name](k, hex(bound)))).sort()
      const found = await index.list({ ...Object.fromEntries(bounds), reverse, limit })
      expect(found.map(([k]) => hex(k))).toEqual((reverse ? sorted.reverse() : sorted).slice(0, limit))
    }
    expect(await index.count()).toBe(model.size)
  })

  test('finds the first and last entry under part of a tuple', async () => {
    const shed = closing(await openShed(place()))
    const index = await shed.index('i', { key: codecs.tuple(codecs.uint, codecs.string), value: codecs.uint })
    for (const key of [
      [255, 'b'],
      [256, 'a'],
      [255, 'a'],
      [254, 'z'],
    ])
      await index.put(key, 0)
    expect([await index.first({ prefix: [255] }), await index.last({ prefix: [255] })]).toEqual([
      [[255, 'a'], 0],
      [[255, 'b'], 0],
    ])
  })

  test('closes twice, after the writes that had begun', async () => {
    const shed = await openShed(place())
    const index = await shed.index('i', text)
    await Promise.all([index.put('a', 'b'), shed.close(), shed.close()])
    await expect(index.get('a')).rejects.toMatchObject({ code: 'CLOSED' })
    await expect(index.put('a', 'c')).rejects.toMatchObject({ code: 'CLOSED' })
  })
})

test('a folder in use can be neither opened nor deleted, and deleting spares other files', async () => {
  const name = tempFolder()
  writeFileSync(join(name, '000001.log'), 'mine')
  expect(await shedExists(name)).toBe(false)
  const shed = await openShed({ name })
  await expect(openShed({ name })).rejects.toMatchObject({ code: 'STORAGE_LOCKED' })
  await expect(deleteShed(name)).rejects.toMatchObject({ code: 'STORAGE_LOCKED' })
  await shed.close()

  expect(await shedExists(name)).toBe(true)
  await deleteShed(name)
  expect([await shedExists(name), existsSync(join(name, '000001.log'))]).toEqual([false, true])
})

test('a folder that has lost db/CURRENT is refused, and keeps its files', async () => {
  const name = tempFolder()
  const shed = await openShed({ name })
  await (await shed.index('i', text)).put('a', 'b')
  await shed.compact()
  await shed.close()
  rmSync(join(name, 'db/CURRENT'))
  const list = () => readdirSync(join(name, 'db')).filter((file) => !file.startsWith('LOG'))
  const files = list()

  await expect(openShed({ name })).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' })
  expect([await shedExists(name), list()]).toEqual([true, files])
})

test('a schema from a later release is refused by its version', async () => {
  const backend = createMemoryBackend()
  await backend.write([{ key: Uint8Array.of(0), value: Buffer.from('{"version":2}') }])
  await expect((await openShed({ backend })).counter('n')).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION' })
})

test('after a kill, small writes are recovered up to a torn one, and writing goes on', async () => {
  const name = tempFolder()
  const writeAndDie = (...keys) => {
    const source = `
      import { codecs, openShed } from '@skep/shed'
      const index = await (await openShed({ name: process.argv[1] })).index('i', { key: codecs.string, value: codecs.string })
      for (const key of process.argv.slice(2)) await index.put(key, key === 'large' ? 'x'.repeat(50_000) : '')
      process.kill(process.pid, 'SIGKILL')`
    return startModule(source, import.meta.dirname, [name, ...keys]).ended
  }
  await writeAndDie('a', 'large', 'b', 'torn')
  const journal = join(name, 'db/000001.journal')
  truncateSync(journal, statSync(journal).size - 1)
  await writeAndDie('c')

  const index = await closing(await openShed({ name })).index('i', text)
  expect((await index.list()).map(([key]) => key)).toEqual(['a', 'b', 'c', 'large'])
})
