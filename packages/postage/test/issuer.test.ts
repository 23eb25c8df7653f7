import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createPresignedStamper, createStamper, forecast, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { startModule, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { codeOf, DAY, inBucket, setup } from './setup.js'

const slotsOf = async (issuer, ...numbers) => (await issuer.issue(numbers.map(inBucket))).map(({ slot }) => slot)

test('an immutable batch says what depth an overflow needs, takes nothing, and goes on once diluted', async () => {
  const { store, ledger, buy } = await setup()
  const { batch, issuer } = await buy({ amount: 5n * DAY })
  await slotsOf(issuer, 1)
  const chunks = [1, 2, 3, 4, 5].map(inBucket)
  expect([forecast(chunks), await issuer.forecast(chunks)]).toEqual([
    { chunks: 5, depthNeeded: 19 },
    { chunks: 4, depthNeeded: 19 },
  ])
  await expect(issuer.issue(chunks)).rejects.toMatchObject({ code: 'BUCKET_FULL', details: { depthNeeded: 19 } })
  expect(await issuer.utilization()).toBe(1)

  const deeper = new StampIssuer({ store, batch: await ledger.dilute(batch.id, 19) })
  expect(await slotsOf(deeper, 5, 4, 3, 2, 1)).toEqual([1, 2, 3, 4, 0])
  const buckets = await deeper.buckets()
  expect([buckets.length, buckets[7], buckets[8], (await ledger.purchase(batch.id)).utilization]).toEqual([
    65_536, 5, 0, 5,
  ])
})

test('a mutable batch gives the oldest slot away, and its former chunk no longer counts as having one', async () => {
  const { issuer } = await (await setup()).buy({ immutable: false })
  expect(await slotsOf(issuer, 1, 2, 3)).toEqual([0, 1, 0])
  expect(await slotsOf(issuer, 3, 2)).toEqual([0, 1])
  expect(await slotsOf(issuer, 1)).toEqual([1])
  expect(await issuer.utilization()).toBe(2)
})

test('the same chunk keeps its slot with a later timestamp, even if the clock goes back', async () => {
  const { clock, buy } = await setup()
  const { issuer } = await buy()
  const [first] = await issuer.issue([inBucket(1)])
  clock.now -= 60_000
  expect(await issuer.issue([inBucket(1)])).toEqual([{ ...first, timestamp: first.timestamp + 1n }])
})

test('other content at one signed address takes another slot', async () => {
  const { signer, buy } = await setup()
  const { issuer } = await buy()
  const sign = (byte) =>
    createSingleOwnerChunk({ id: new Uint8Array(32), wrapped: createContentChunk(Uint8Array.of(byte)).data, signer })
  const slots = await issuer.issue([await sign(1), await sign(2), await sign(1)])
  expect(slots.map(({ slot }) => slot)).toEqual([0, 1, 0])
})

test('issuers that work at once never give out one slot twice', async () => {
  const { store, buy } = await setup()
  const { batch } = await buy({ depth: 22 })
  const slots = await Promise.all(Array.from({ length: 64 }, (_, n) => slotsOf(new StampIssuer({ store, batch }), n)))
  expect(new Set(slots.flat()).size).toBe(64)
})

test('no slot is given out twice, wherever the process is killed', async () => {
  const source = `
    import { randomBytes } from 'node:crypto'
    import { StampIssuer } from '@skep/postage'
    import { openStore } from '@skep/store'
    const batch = { id: 'ab'.repeat(32), owner: 'cd'.repeat(20), value: 1n, start: 1, depth: 40, bucketDepth: 16, immutable: true }
    const issuer = new StampIssuer({ store: await openStore({ name: process.argv[1] }), batch })
    for (;;) console.log((await issuer.issue([{ address: '0007' + randomBytes(30).toString('hex') }]))[0].slot)`
  const [folder, slots] = [tempFolder(), []]
  for (let round = 0; round < 3; round++) {
    const { child, lines, ended } = startModule(source, import.meta.dirname, [folder])
    await expect.poll(() => lines.length).toBeGreaterThan(10)
    child.kill('SIGKILL')
    await ended
    slots.push(...lines)
  }
  expect(new Set(slots).size).toBe(slots.length)
})

test("only the owner's key stamps, also behind a wallet", async () => {
  const { signer, buy } = await setup()
  const { issuer } = await buy()
  expect(codeOf(() => createStamper({ issuer, signer: createSigner() }))).toBe('NOT_AUTHORIZED')
  const wallet = { address: signer.address, sign: createSigner().sign }
  await expect(createStamper({ issuer, signer: wallet }).stamp([inBucket(1)])).rejects.toMatchObject({
    code: 'STAMP_OWNER_MISMATCH',
  })
})

test('a presigned stamper hands out only stamps that fit their chunks', async () => {
  const { batch, stamper } = await (await setup()).buy()
  const [stamp] = await stamper.stamp([inBucket(1)])
  const presigned = createPresignedStamper({ batch, stamps: [[inBucket(1).address, stamp]] })
  expect(await presigned.stamp([inBucket(1)])).toEqual([stamp])
  await expect(presigned.forecast([inBucket(2)])).rejects.toMatchObject({ code: 'STAMP_MISSING' })
  expect(codeOf(() => createPresignedStamper({ batch, stamps: [[inBucket(2).address, stamp]] }))).toBe(
    'STAMP_OWNER_MISMATCH',
  )
})
