import { once } from 'node:events'
import { createSigner } from '@skep/secp256k1'
import { openStore, verifyStore } from '@skep/store'
import { closing, collect, SLOW_TESTS, seededRandom, startModule, tempFolder } from '@skep/testing'
import { TimelineReader } from '@skep/timeline'
import { expect, test } from 'vitest'

const key = '11'.repeat(32)

const writerSource = `
  import { writeSync } from 'node:fs'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineWriter } from '@skep/timeline'
  const signer = createSigner('${key}')
  writeSync(1, 'opening\\n')
  const store = await openStore({ name: process.argv[1] })
  const writer = new TimelineWriter({ store, signer, feed: { user: signer.address, name: 'log' } })
  for (let i = 0; ; i++) writeSync(1, (await writer.addChapter({ content: 'x'.repeat(i % 5 ? 10 : 9000) })).id + '\\n')`

test('a writer killed at random moments loses no resolved write, and leaves one chain', {
  timeout: 600_000,
}, async () => {
  const name = tempFolder()
  const random = seededRandom(3)
  const resolved = []
  for (let round = 0; round < (SLOW_TESTS ? 100 : 15); round++) {
    const { child, lines, ended } = startModule(writerSource, import.meta.dirname, [name])
    // One round in five is cut short while the store is still opening, and the others in the middle of writing.
    const wanted = round % 5 === 4 ? 1 : 2 + random.int(20)
    while (lines.length < wanted && child.exitCode === null) await Promise.race([once(child.stdout, 'data'), ended])
    setTimeout(() => child.kill('SIGKILL'), random.int(wanted === 1 ? 60 : 5))
    expect((await ended).stderr).toBe('')
    resolved.push(...lines.slice(1))
  }

  const store = closing(await openStore({ name }))
  const reader = new TimelineReader({ store, feed: { user: createSigner(key).address, name: 'log' } })
  const chain = (await collect(reader.createIterator())).map(({ id }) => id).reverse()
  const wasResolved = new Set(resolved)
  expect(chain.filter((id) => wasResolved.has(id))).toEqual(resolved)
  expect((await collect(reader.createForwardIterator())).map(({ id }) => id)).toEqual(chain)
  expect((await verifyStore(store)).problems).toEqual([])
})
