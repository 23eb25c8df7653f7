import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { epochValidator } from '@skep/feeds/epoch'
import { importArchive, openStore, verifyStore, withPassword } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { ARCHIVED, SAMPLES } from '../src/index.js'
import { PASSWORD, SECRET } from '../src/sample.js'

const RELEASES = join(import.meta.dirname, '../releases')
const validators = [epochValidator]

async function expectWhole(place, written, samples) {
  // Whatever no hold has is gone after this.
  await place.store.collect()
  for (const [what, { at, content }] of Object.entries(written)) {
    expect(SAMPLES).toHaveProperty([what])
    if (what in samples) expect.soft(await samples[what].read(place, at), what).toEqual(content)
  }
  expect((await verifyStore(place.store)).problems).toEqual([])
}

async function expectToGoOn(place, written) {
  const extended = {}
  for (const [what, { at, content }] of Object.entries(written)) {
    const { extend } = SAMPLES[what]
    // A space has keys of its own, so a secret changes nothing in it.
    if (extend === undefined || (what === 'space' && place.secret)) continue
    extended[what] = { at, content: await extend(place, at, content) }
  }
  await expectWhole(place, extended, SAMPLES)
}

describe.each(readdirSync(RELEASES))('what release %s wrote opens whole, and takes new writes', (version) => {
  const folder = join(RELEASES, version)
  const contents = JSON.parse(readFileSync(join(folder, 'contents.json'), 'utf8'))

  test.each([
    ['plain', undefined, undefined],
    ['encrypted', withPassword(PASSWORD), SECRET],
  ])('the %s store', async (kind, encryption, secret) => {
    const name = tempFolder()
    cpSync(join(folder, kind), name, { recursive: true })
    const store = closing(await openStore({ name, encryption, validators }))
    await expectWhole({ store, secret }, contents[kind], SAMPLES)
    await expectToGoOn({ store, secret }, contents[kind])
  })

  test('the archive', async () => {
    const store = closing(await openStore({ validators }))
    await importArchive(store, readFileSync(join(folder, 'plain.skep')))
    await expectWhole({ store }, contents.plain, ARCHIVED)
    await expectToGoOn({ store }, contents.plain)
  })
})
