// Single values from the other implementations, which need no SKEP_VECTORS folder.
import { hashBlob, splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { pattern } from '@skep/testing'
import { expect, test } from 'vitest'

test.each([
  [33, '3463b46d4f9d5bfcbf9a23224d635e51896c1daef7d225b86679db17c5fd868e'],
  [4096, 'c10090961e7682a10890c334d759a28426647141213abda93b096b892824d2ef'],
  [4127, '91699c83ed93a1f87e326a29ccd8cc775323f9e7260035a5f014c975c5f3cd28'],
  [524288, '3047d841077898c26bbe6be652a2ec590a5d9bd7cd45d290ea42511b48753c09'],
  [524319, 'e5c76afa931e33ac94bce2e754b1bb6407d07f738f67856783d93934ca8fc576'],
])("%i bytes have Bee's reference", async (size, reference) => {
  expect(await hashBlob(pattern(size))).toBe(reference)
})

test.each([
  [4097, '77a91dfbb44c212011433f801f0730fee638607e8c8323de772c000d9e584aa2'],
  [524289, '09dd61001854b29415a9c709bfa0c83261df65029c863c2d53ebca6f551c98c1'],
  [528384, '7a25f19978f57a6cf0e3fcdd778e5ba7595706f18d022a9d51050e17e07cbee1'],
])("%i bytes have Swarm 0.5's reference", async (size, reference) => {
  expect(await hashBlob(pattern(size, 251), { format: 'swarm-0.5' })).toBe(reference)
})

test.each([
  [1, 8192, 'b39de629ad8fe147b36e3d3bc07f614fdda2d74fed306971cab96dc1d9a02ea5'],
  [2, 8192, '097da84ffa6f878a0e23e5221137503d8b9f7b84f976550e87281548635da85d'],
  [3, 8192, 'a3746dfaae539f9c7bb13baf7fd87ec87c0a4d59546b52aae8753de64a2edb22'],
  [4, 8192, '913e23835648c427292e4f7faa249c58c088c7a0958fcccc8cc8682b98dd4161'],
  [1, 487425, '5d8f0a47cc1da81b638a7c1bd40f4aa9db1b56a9b57c9c94affd2f562d0d883c'],
  [4, 167936, 'a4dde04ee2ce8681ccf77cf317952a53f789ceee0b893fa8f57c40bd0c88009c'],
])("at redundancy level %i, %i bytes have Bee's reference", async (level, size, reference) => {
  expect(await hashBlob(pattern(size), { redundancy: erasureCoding(level) })).toBe(reference)
})

test('the replicas of a root are where Bee looks for them', () => {
  const { chunks } = splitBlob(pattern(31), { redundancy: erasureCoding(1) })

  expect(chunks.slice(0, -1).map(({ address }) => address)).toEqual([
    'ea03e5b387232ca7a3210eaa2d43443403bad66978dd76198d5853528f699c60',
    '353249822d2f69db804c0d52f916f72481e017af77a28d58b97659c98f35acd8',
  ])
})
