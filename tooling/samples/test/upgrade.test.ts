import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { epochValidator } from '@skep/feeds/epoch'
import { openStore, repairStore, verifyStore } from '@skep/store'
import { closing, collect, HARMS, startModule, storeFiles, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const SAMPLE = join(import.meta.dirname, '../releases/0.1.0/plain')
const validators = [epochValidator]

function sample() {
  const name = tempFolder()
  cpSync(SAMPLE, name, { recursive: true })
  return name
}

async function contentsOf(name) {
  const store = await openStore({ name, validators })
  const contents = {
    id: store.id,
    holds: await store.holds.list(),
    values: await collect(store.private.entries()),
    verified: await verifyStore(store),
  }
  await store.close()
  return contents
}

test('once a store of 0.1.0 is upgraded, its index can be lost', async () => {
  const name = sample()
  const whole = await contentsOf(name)
  for (const path of storeFiles(name)) if (!/\.(pack|journal)$/.test(path)) HARMS.missing(path)
  expect(await repairStore({ name, validators })).toMatchObject({ complete: true, lost: [] })
  expect(await contentsOf(name)).toEqual(whole)
})

test('an upgrade that is killed, or finds the disk full, at any write loses nothing', async () => {
  const whole = await contentsOf(sample())
  // At each write the process copies the folder, as a kill would leave it, and from write number `full` on it fails them.
  const source = `
    import fs from 'node:fs'
    import { syncBuiltinESMExports } from 'node:module'
    const [name, copies, full] = process.argv.slice(1)
    let count = 0
    for (const call of ['writeSync', 'fdatasync', 'rmSync']) {
      const real = fs[call]
      fs[call] = (...args) => {
        if (full === '') fs.cpSync(name, copies + '/' + count++, { recursive: true })
        else if (call === 'writeSync' && count++ >= full) throw new Error('ENOSPC: no space left on device')
        return real(...args)
      }
    }
    syncBuiltinESMExports()
    const store = await (await import('@skep/store')).openStore({ name })
    const holds = await store.holds.list()
    await store.close()
    process.exitCode = holds.length > 0 ? 0 : 1`
  const run = async (...args) =>
    expect(await startModule(source, import.meta.dirname, args).ended).toMatchObject({ code: 0, stderr: '' })
  const [copies, filled] = [tempFolder(), [sample(), sample(), sample()]]
  await Promise.all([run(sample(), copies, ''), ...filled.map((name, i) => run(name, '', String(i * i)))])

  const killed = readdirSync(copies).map((copy) => join(copies, copy))
  expect(killed.length).toBeGreaterThan(10)
  for (const name of [...killed, ...filled]) expect(await contentsOf(name), name).toEqual(whole)
}, 120_000)

test.each(['000004.log', '000005.ldb', 'CURRENT', 'JOURNAL', 'MANIFEST-000002'])(
  'a store of 0.1.0 with a flipped bit in %s is refused, and repaired whole',
  async (file) => {
    const name = sample()
    HARMS['flipped bit'](join(name, 'db', file))
    await expect(openStore({ name })).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' })
    expect(await repairStore({ name, validators })).toMatchObject({ complete: true, lost: [] })
    expect(await contentsOf(name)).toEqual(await contentsOf(sample()))
  },
)

test.each([
  ['000004.log', 'missing'],
  ['000004.log', 'cut short'],
  ['000004.log', 'zeroed block'],
  ['000005.ldb', 'missing'],
  ['000005.ldb', 'cut short'],
  ['000005.ldb', 'zeroed block'],
])('a store of 0.1.0 with %s %s is repaired to one that agrees with itself', async (file, harm) => {
  const name = sample()
  HARMS[harm](join(name, 'db', file))
  await expect(openStore({ name })).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' })
  const { complete, lost, checked } = await repairStore({ name, validators })
  expect([complete, checked > 0]).toEqual([false, true])

  const store = closing(await openStore({ name, validators }))
  const { problems } = await verifyStore(store)
  expect(new Set(problems.map(({ address }) => address))).toEqual(new Set(lost.flatMap(({ addresses }) => addresses)))
  for (const { name: hold } of await store.holds.list()) await store.holds.drop(hold)
  for (const { id } of await store.outbox.remotes()) await store.outbox.forget(id)
  await store.collect()
  expect(await store.stats()).toEqual({ chunks: 0, bytes: 0, cachedChunks: 0, cachedBytes: 0 })
})
