import { getBlob, getBlobSize, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { FeedWriter } from '@skep/feeds'
import { EpochFeedWriter, epochValidator } from '@skep/feeds/epoch'
import { calculateId, encodeStory, Graph } from '@skep/graph'
import { HDWallet, parseMnemonic } from '@skep/secp256k1/hd'
import { decryptKeystore, deriveScryptKey, encryptKeystore } from '@skep/secp256k1/keystore'
import { codecs, openShed } from '@skep/shed'
import { exportArchive, importArchive } from '@skep/store'
import { closing, record } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { Tree, verifyProof } from '@skep/tree'
import { SignedMapReader } from '@skep/tree/signed'
import { calculateHash, VersionMapWriter } from '@skep/version-map'
import { ABORTED, CUT_SHORT, config, feed, hex, nested, newStore, signer, text, times, zeros } from './setup.js'

const scrypt = (cost, options = ABORTED) => deriveScryptKey('word', zeros(32), { n: 2, r: 1, p: 1, ...cost }, options)
const keystore = () => encryptKeystore(signer, 'word', { cost: { n: 2, r: 1 } })
const tree = async (root = undefined) => new Tree({ store: await newStore(), root })
const versions = async () => new VersionMapWriter(await config())
const row = (i) => `${i},${hex(i)}\n`

async function channel() {
  const manager = new ChannelManager(await config())
  await manager.createChannel('chat')
  return manager
}

/** Reads a signed map whose updates are written by hand, and throws what it reports as beyond a limit. */
async function readUpdates(payloads) {
  const params = await config()
  await new FeedWriter(params).appendMany(payloads)
  const reader = new SignedMapReader(params)
  const problems = record(reader.problems)
  await reader.snapshot()
  for (const problem of problems) if (problem.code === 'LIMIT_EXCEEDED') throw problem
}

export const STRUCTURES = {
  'scrypt memory in bytes': {
    at: (n) => scrypt({ n: 2 ** 20, r: n / 2 ** 27 }),
    above: 9 * 2 ** 27,
    stopsAt: CUT_SHORT,
  },
  'scrypt work (n × r × p)': {
    at: (n) => scrypt({ n: 2 ** 15, p: n / 2 ** 15 }),
    above: 513 * 2 ** 15,
    stopsAt: CUT_SHORT,
  },
  'scrypt block count (r × p)': (p) => scrypt({ p }, {}),
  'PBKDF2 iteration count': {
    async at(c) {
      const { crypto, ...rest } = JSON.parse(await keystore())
      const kdfparams = { c, dklen: 32, prf: 'hmac-sha256', salt: hex(0) }
      await decryptKeystore(JSON.stringify({ ...rest, crypto: { ...crypto, kdf: 'pbkdf2', kdfparams } }), '', ABORTED)
    },
    stopsAt: CUT_SHORT,
  },
  'keystore length': async (n) => decryptKeystore((await keystore()).padEnd(n), 'word'),
  'recovery phrase length': (n) => parseMnemonic(`${'abandon '.repeat(11)}about`.padEnd(n)),
  'derivation path depth': (n) => HDWallet.fromSeed(hex(0)).derive(`m${"/0'".repeat(n)}`),

  async 'number of collections in a shed'(n) {
    const shed = closing(await openShed())
    for (let i = 0; i < n; i++) await shed.index(`c${i}`, { key: codecs.bytes, value: codecs.bytes })
  },
  'length of a hold name or private key': async (n) => putBlob(await newStore(), 'a', { hold: text(n) }),
  async 'size of an archive frame'(n) {
    const store = await newStore()
    // The frame also has the key, its length and a checksum.
    await store.private.put('k', zeros(n - 6))
    await importArchive(await newStore(), exportArchive(store, { private: true }))
  },
  async 'size of a blob'(n) {
    const root = new Uint8Array(8 + 2 * 32)
    new DataView(root.buffer).setBigUint64(0, BigInt(n), true)
    await getBlobSize(await newStore(), { root })
  },
  'size of a blob read into memory': {
    async at(n, maxSize) {
      const store = await newStore()
      await getBlob(store, await putBlob(store, zeros(n)), { maxSize })
    },
    option: 10_000,
  },

  async 'size of a feed payload'(n) {
    const writer = new FeedWriter(await config())
    await writer.append(zeros(n))
    await writer.latest()
  },
  "size of an epoch feed update's data": async (n) =>
    new EpochFeedWriter(await config({ validators: [epochValidator] })).update(zeros(n)),
  async 'size of a chapter'(n) {
    const writer = new TimelineWriter(await config())
    const { id: _, ...chapter } = await writer.addChapter({ content: '', previous: null })
    await writer.addChapter({ ...chapter, content: text(n - JSON.stringify(chapter).length) })
    await writer.getLatestChapter()
  },

  'length of a tree key': async (n) => (await (await tree()).put(zeros(n), zeros(1))).count(),
  'size of a tree value': async (n) => (await (await tree()).put(zeros(1), zeros(n))).at(0),
  async 'depth of a tree'(n) {
    const store = await newStore()
    let root = await putBlob(store, Uint8Array.of(1, 0, 1, 7, 0))
    for (let level = 1; level < n; level++)
      root = await putBlob(store, Uint8Array.of(1, level, 1, 7, 32, ...Buffer.from(root, 'hex'), 1))
    await new Tree({ store, root }).get(Uint8Array.of(7))
  },
  async 'number of chunks in a tree proof'(n) {
    const one = await (await tree()).put(zeros(1), zeros(1))
    const [leaf] = await one.prove(zeros(1))
    await verifyProof(one.root, zeros(1), Array(n).fill(leaf))
  },
  'size of a signed map update'(n) {
    const size = n - 7 + 1
    return readUpdates([Uint8Array.of(1, 1, 0, 1, 7, (size & 127) | 128, size >> 7, ...zeros(size - 1))])
  },
  "length of a signed map's tail": (n) => readUpdates(times(n, (i) => Uint8Array.of(1, i + 1, 0, 1, i, 1))),
  'number of unusable updates in a row': (n) => readUpdates(times(n, () => Uint8Array.of(1))),

  'length of a channel id': async (n) => (await channel()).createChannel(text(n)),
  'size of a channel entry': async (n) => (await channel()).postToChannel('chat', text(n - '[1,""]'.length)),
  'nesting of a channel entry': async (n) => (await channel()).postToChannel('chat', nested(n)),
  'number of writers of a channel': async (n) =>
    (await channel()).createChannel('many', { writers: times(n - 1, (i) => `0x${hex(i, 20)}`) }),

  'nesting of a JSON value': (n) => calculateHash({ type: 'note', deep: nested(n - 1) }),
  'size of an object in a version map': async (n) => (await versions()).putBlob(zeros(n)),
  "length of an object's type": async (n) => (await versions()).putObject({ type: text(n) }),
  'number of hashes that one object refers to': async (n) =>
    (await versions()).putObject({ type: 'note', all: times(n, hex) }),
  "size of a version map's CSV": async (n) => (await versions()).importCsv(hex(0), row(1).padEnd(n)),
  "number of versions in a version map's CSV": {
    at: async (n) => (await versions()).importCsv(hex(0), times(n, row).join(''), ABORTED),
    stopsAt: CUT_SHORT,
  },

  'size of a story': (n) => encodeStory({ body: { a: text(n - encodeStory({ body: { a: '' } }).length) } }),
  "length of a story's type": async (n) => new Graph(await config()).addStory({ type: text(n) }),
  'number of relations of a story': async (n) =>
    encodeStory({ rel: await Promise.all(times(n, (i) => calculateId(hex(i)))) }),
  'size of a followed blob': {
    async at(n, maxSize) {
      const params = await config()
      await new Graph(params).add(zeros(n))
      const copy = new Graph({ ...params, feed: { ...feed, name: 'copy' } })
      const problems = record(copy.problems)
      await copy.pull(feed, { maxSize })
      for (const problem of problems) throw problem
    },
    option: 10_000,
  },
}
