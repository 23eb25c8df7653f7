// Single values from the other implementations, which need no SKEP_VECTORS folder.
import { buildManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

async function rootOf(texts, { format, documents = {}, ...attributes }) {
  return buildManifest(closing(await openStore()), { format }, async (manifest) => {
    await manifest.addFiles(Object.entries(texts).map(([path, content]) => ({ path, content, ...attributes })))
    await manifest.setDocuments(documents)
  })
}

test("nested folders have Bee's root", async () => {
  const texts = { 'robots.txt': 'robots text', 'img/1.png': 'image 1', 'img/2.png': 'image 2' }

  expect(await rootOf(texts, {})).toBe('4c9c76d63856102e54092c38a7cd227d769752d768b7adc8c3542e3dd9fcf295')
})

test("a site with an index and an error document has Bee's root", async () => {
  const texts = { 'index.html': '<h1>Swarm', 'error.html': '<h2>404' }
  const documents = { index: 'index.html', error: 'error.html' }

  expect(await rootOf(texts, { documents })).toBe('2cd9a6ac11eefbb71b372fb97c3ef64109c409955964a294fdc183c1014b3844')
})

test.each([
  [
    'shared prefixes',
    { 'readme.md': 'r0', 'readme.md.1': 'r1', 'readme.md.2': 'r2', 'reading.txt': 'r3', red: 'r4', 'Zebra.txt': 'z' },
    'aba89c2431c645b94dbd43d7e4cd07e7dc52fce39ed0b7a3e682f577665b1c59',
  ],
  [
    'other scripts and escapes',
    {
      'über.txt': 'u',
      '日本語/説明.txt': 'j',
      '日本語/a.txt': 'k',
      '😀.txt': 'e',
      'a b&c<d>.txt': 's',
      'q"x\\y\u2028z.txt': 'q',
    },
    '6c642299a0fadfdea93d6be28385b1e5031cbfaa5701fde72e86c9a6027e0c9e',
  ],
])("names with %s have Swarm 0.5's root", async (_, texts, root) => {
  expect(await rootOf(texts, { format: 'swarm-0.5', mode: 0o644, mtime: 1_500_000_000_000 })).toBe(root)
})
