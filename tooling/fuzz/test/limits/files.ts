import { protect } from '@skep/access'
import { unlock } from '@skep/access/bee'
import { putBlob } from '@skep/blobs'
import { createFeedManifest, FeedWriter } from '@skep/feeds'
import { buildManifest, followReference, openManifest } from '@skep/manifest'
import { encodeJsonNode, MANIFEST_TYPE } from '@skep/manifest/internal'
import { Sites } from '@skep/sites'
import { collect } from '@skep/testing'
import { ABORTED, CUT_SHORT, config, hex, newStore, signer, text, times } from './setup.js'

const putNode = (store, entries) => putBlob(store, encodeJsonNode(entries), { format: 'swarm-0.5' })
const walk = async (store, root, options = {}) => collect((await openManifest(store, root)).walk('', options))

async function withFile(path, attributes = {}, options = {}) {
  const store = await newStore()
  await walk(
    store,
    await buildManifest(store, options, (draft) => draft.add(path, { reference: hex(0), ...attributes })),
  )
}

export const FILES = {
  'length of a path in bytes': (n) => withFile(text(n)),
  async 'length of a stored path in bytes'(n) {
    const store = await newStore()
    let hash = await putNode(store, [{ path: text(n - 4 * 4000), hash: hex(0) }])
    for (let i = 0; i < 4; i++) hash = await putNode(store, [{ path: text(4000), hash, contentType: MANIFEST_TYPE }])
    await walk(store, hash)
  },
  'count of nodes in a manifest': {
    async at(n, maxNodes) {
      const store = await newStore()
      const files = times(n - 1, (i) => ({ path: String(i), reference: hex(i) }))
      const root = await buildManifest(store, {}, (draft) =>
        Promise.all(files.map(({ path, ...file }) => draft.add(path, file))),
      )
      await walk(store, root, { maxNodes })
    },
    option: 8,
  },
  async 'count of overlapping manifest nodes'(n) {
    const store = await newStore()
    const nodes = await Promise.all(times(n, (i) => putNode(store, [{ path: hex(i, 2), hash: hex(i) }])))
    await walk(
      store,
      await putNode(
        store,
        nodes.map((hash) => ({ path: 'a/', hash, contentType: MANIFEST_TYPE })),
      ),
    )
  },
  'size of a manifest node'(n) {
    const { length } = encodeJsonNode([{ path: 'a', hash: hex(0), contentType: 'x' }])
    return withFile('a', { contentType: text(n - length + 1) }, { format: 'swarm-0.5' })
  },
  // It is padded to two less than a multiple of 32.
  "size of a manifest entry's metadata": {
    at: (n) => withFile('a', { contentType: text(n - 50) }),
    below: 65_534,
    above: 65_566,
  },
  async 'count of feed and access manifests in a row'(n) {
    const store = await newStore()
    let reference = await putBlob(store, 'page')
    for (const feed of times(n, (i) => ({ user: signer.address, topic: hex(i) }))) {
      await new FeedWriter({ store, signer, feed }).appendReference(reference)
      reference = await createFeedManifest(store, feed)
    }
    await followReference(store, reference)
  },
  'count of grantees and passwords': {
    at: async (n) =>
      protect(await newStore(), hex(0), { type: 'act', publisher: signer, passwords: Array(n).fill('word') }, ABORTED),
    stopsAt: CUT_SHORT,
  },
  'count of versions in an access history': {
    async at(n) {
      const store = await newStore()
      const history = await buildManifest(store, {}, async (draft) => {
        for (let i = 0n; i < n; i++) await draft.add(String(2n ** 63n - 3n - i), { reference: hex(0) })
      })
      await unlock(store, hex(0), { key: signer, publisher: signer.publicKey, history, time: 1 })
    },
    stopsAt: /^CHUNK_MISSING/,
  },
  async "size of a site's metadata"(n) {
    const sites = new Sites(await config())
    await sites.getInfo(await sites.createSite({ title: text(n - '{"version":1,"title":"","checkpoints":[]}'.length) }))
  },
  async "length of a checkpoint's name"(n) {
    const sites = new Sites(await config())
    await sites.writeCheckpoint(await sites.createSite(), text(n))
  },
}
