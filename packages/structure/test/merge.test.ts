import { mergePages } from '@skep/structure/internal'
import { collect } from '@skep/testing'
import { expect, test, vi } from 'vitest'

async function* pagesOf(items, size) {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size)
}

test('a merge gives every item in order, and keeps those that several sources have in one page', async () => {
  const multiples = [1, 2, 3, 5, 7, 200].map((step) => Array.from({ length: 100 / step }, (_, i) => [i * step, step]))
  const sources = multiples.map((items, i) => pagesOf(items, 1 + 3 * i))

  const pages = await collect(mergePages(sources, ([a], [b]) => a - b))

  expect(pages.flat()).toEqual(multiples.flat().sort(([a], [b]) => a - b))
  expect(pages.flatMap((page) => [...new Set(page.map(([number]) => number))])).toHaveLength(100)
})

test('merging a thousand writers takes a dozen comparisons for each item', async () => {
  const sources = Array.from({ length: 1000 }, (_, i) => pagesOf([i, 1000 + i, 2000 + i], 1))
  const compare = vi.fn((a, b) => a - b)

  const pages = await collect(mergePages(sources, compare))

  expect(pages.flat()).toEqual(Array.from({ length: 3000 }, (_, i) => i))
  expect(compare.mock.calls.length / 3000).toBeLessThan(12)
})
