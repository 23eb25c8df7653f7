import { execFileSync, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createContentChunk } from '@skep/chunk'
import { exportArchive, importArchive, openStore, verifyStore } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'
import { expect, onTestFinished, test } from 'vitest'

const chunks = (count, size = 4096) => Array.from({ length: count }, () => createContentChunk(randomBytes(size)))

/** A disk of 6 MB. Mounting takes root, on Linux. */
function smallDisk(context) {
  const folder = tempFolder()
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=6m', 'tmpfs', folder]).status !== 0) context.skip('cannot mount')
  onTestFinished(() => void execFileSync('umount', ['-l', folder]))
  return folder
}

test.for([
  ['large', 50, 4096],
  ['small', 10, 20],
])(
  'a store that has filled its disk with %s chunks opens, drops, collects and goes on',
  async ([, count, size], context) => {
    const name = join(smallDisk(context), 'store')
    const kept = chunks(3)
    const first = await openStore({ name })
    await first.putMany(kept, { hold: 'kept' })
    const fill = async () => {
      for (;;) await first.putMany(chunks(count, size), { hold: 'filler' })
    }
    await expect(fill()).rejects.toMatchObject({ code: 'STORAGE_FULL' })
    await first.close()

    const store = closing(await openStore({ name }))
    expect(await store.get(kept[0].address)).toEqual(kept[0])
    await store.holds.drop('filler')
    await store.collect()
    await store.putMany(chunks(500))
    expect(await verifyStore(store)).toEqual({ checked: 503, problems: [] })
  },
)

test.for(['STORAGE_FULL', 'STORAGE_READ_ONLY'])(
  'on a disk that gives %s, a store is read and exported',
  async (code, context) => {
    const disk = smallDisk(context)
    const name = join(disk, 'store')
    const first = await openStore({ name })
    await first.putMany(chunks(300), { hold: 'in-a-table' })
    await first.collect()
    const [cached] = chunks(1)
    await first.put(cached, { hold: null })
    await first.close()
    if (code === 'STORAGE_FULL') expect(() => writeFileSync(join(disk, 'other'), Buffer.alloc(6e6))).toThrow('ENOSPC')
    else execFileSync('mount', ['-o', 'remount,ro', disk])

    const store = closing(await openStore({ name }))
    expect(await store.get(cached.address)).toEqual(cached)
    expect(await importArchive(closing(await openStore()), exportArchive(store))).toMatchObject({ chunks: 301 })
    await expect(store.putMany(chunks(1))).rejects.toMatchObject({ code })
    if (code === 'STORAGE_FULL') {
      rmSync(join(disk, 'other'))
      await store.putMany(chunks(1))
    }
    expect((await verifyStore(store)).problems).toEqual([])
    await store.close()
  },
)
