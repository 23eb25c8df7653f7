import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { getBlob, putBlob } from '@skep/blobs'
import { importArchive, openStore } from '@skep/store'
import { closing, HARMS, seededRandom, storeFiles } from '@skep/testing'
import { expect, test } from 'vitest'
import { workspace } from './skep.js'

const random = seededRandom(3)
const [large, small] = [random.bytes(1e6), random.bytes(9000)]

async function filled() {
  const place = workspace()
  const store = await openStore({ name: place.datadir })
  const references = [await putBlob(store, large, { hold: 'large' }), await putBlob(store, small, { hold: 'small' })]
  await store.collect()
  await store.close()
  return { ...place, references }
}

test('with a zeroed block in a table, commands name the way to recover, and it brings all back', async () => {
  const { datadir, run, skep, references } = await filled()
  HARMS['zeroed block'](storeFiles(datadir, '.ldb').at(-1))
  for (const command of ['verify', 'gc'])
    expect(await run(command)).toMatchObject({ code: 1, stderr: expect.stringMatching(/ldb is damaged.*skep repair/s) })

  expect(await skep('repair')).toMatch(
    /ldb was damaged\nThe old files are in .*\n252 chunks checked, 0 fetched, none lost/,
  )
  expect(Buffer.compare(await getBlob(closing(await openStore({ name: datadir })), references[0]), large)).toBe(0)
})

test('export goes on past damaged chunks, and repair says which hold has lost them', async () => {
  const { cwd, datadir, run, references } = await filled()
  HARMS['zeroed block'](storeFiles(datadir, '.pack')[0])

  expect(await run('export', 'backup')).toMatchObject({ code: 1, stderr: expect.stringContaining('damaged, in large') })
  const restored = closing(await openStore())
  await importArchive(restored, readFileSync(join(cwd, 'backup')))
  expect(await getBlob(restored, references[1])).toEqual(small)
  expect(await run('repair')).toMatchObject({ code: 1, stdout: expect.stringContaining('large has lost 2 of its') })
})
