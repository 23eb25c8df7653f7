import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { basename, join } from 'node:path'
import { createContentChunk } from '@skep/chunk'
import { openStore, verifyStore } from '@skep/store'
import { seededRandom, tempFolder } from '@skep/testing'
import { expect, onTestFinished, test } from 'vitest'

const random = seededRandom(9)

/**
 * Calls `onCut` with what the disk might have if power went, at each write, sync and deletion in `folder`. Of what was not
 * synced, a file's name or end may be missing, or a sector zeroed. LevelDB syncs all its files but its log.
 */
function watchDisk(folder, onCut) {
  const real = { ...fs }
  const [paths, synced, listed] = [new Map(), new Map(), new Set()]
  const isOurs = (path) => String(path).startsWith(folder)
  const cut = () => {
    const files = new Map()
    for (const file of real.readdirSync(folder).filter((each) => !each.startsWith('LO'))) {
      let bytes = real.readFileSync(join(folder, file))
      const safe = /\.(journal|pack|log)$/.test(file) ? (synced.get(file) ?? 0) : bytes.length
      const [fate, at] = [random.int(4), safe + random.int(bytes.length - safe + 1)]
      if (/\.(journal|pack)$/.test(file) && !listed.has(file) && random.int(3) === 0) continue
      if (fate === 0) bytes = bytes.subarray(0, safe)
      if (fate === 1) bytes = bytes.subarray(0, at)
      if (fate === 2) bytes.fill(0, at, Math.min(bytes.length, (at | 511) + 1))
      files.set(file, bytes)
    }
    onCut(files)
  }
  let isCutting = false
  const cutIfOurs = (path) => {
    if (!isOurs(path) || isCutting) return
    isCutting = true
    cut()
    isCutting = false
  }
  Object.assign(fs, {
    openSync(path, ...rest) {
      const file = real.openSync(path, ...rest)
      paths.set(file, path)
      return file
    },
    writeSync(file, ...rest) {
      const written = real.writeSync(file, ...rest)
      cutIfOurs(paths.get(file))
      return written
    },
    rmSync(path, options) {
      real.rmSync(path, options)
      cutIfOurs(path)
    },
    fdatasync(file, done) {
      const [path, size, names] = [paths.get(file), real.fstatSync(file).size, real.readdirSync(folder)]
      setImmediate(() => {
        if (path === folder) for (const name of names) listed.add(name)
        else synced.set(basename(path), size)
        cutIfOurs(path)
        done(null)
      })
    },
  })
  syncBuiltinESMExports()
  const stop = () => {
    const { openSync, writeSync, rmSync, fdatasync } = real
    Object.assign(fs, { openSync, writeSync, rmSync, fdatasync })
    syncBuiltinESMExports()
  }
  onTestFinished(stop)
  return stop
}

test('after a loss of power at any write or sync, the store has a run of whole writes, and all that were flushed', async () => {
  const name = tempFolder()
  const batches = Array.from({ length: 14 }, (_, i) =>
    Array.from({ length: i % 5 === 4 ? 12 : 2 }, () => createContentChunk(random.bytes(1 + random.int(4096)))),
  )
  const cuts = []
  let flushed = 0
  const stop = watchDisk(join(name, 'db'), (files) => cuts.push({ files, flushed }))
  const store = await openStore({ name })
  for (const [i, batch] of batches.entries()) {
    await store.putMany(batch, { hold: 'kept', private: { count: Uint8Array.of(i + 1) } })
    if (i % 3 === 0) {
      await store.flush()
      flushed = i + 1
    }
    if (i % 6 === 2) await store.put(createContentChunk(random.bytes(4096)), { hold: null })
    if (i % 6 === 4) await store.collect()
  }
  await store.close()
  stop()
  expect(cuts.length).toBeGreaterThan(60)

  for (const [i, { files, flushed }] of cuts.entries()) {
    const copy = tempFolder()
    fs.mkdirSync(join(copy, 'db'))
    for (const [file, bytes] of files) fs.writeFileSync(join(copy, 'db', file), bytes)
    const after = await openStore({ name: copy })
    const count = (await after.private.get('count'))?.[0] ?? 0
    expect(count, `cut ${i}`).toBeGreaterThanOrEqual(flushed)
    expect(await after.hasMany(batches.flat().map(({ address }) => address))).toEqual(
      batches.flatMap((batch, at) => batch.map(() => at < count)),
    )
    await after.put(createContentChunk(Uint8Array.of(1)))
    const report = await verifyStore(after)
    expect([report.problems, (report.files ?? []).filter(({ problem }) => problem !== 'torn')], `cut ${i}`).toEqual([
      [],
      [],
    ])
    await after.close()
  }
}, 120_000)
