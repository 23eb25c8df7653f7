/** Parsers that take their bytes or text as an argument. */
import { createHash } from 'node:crypto'
import * as chunk from '@skep/chunk'
import { DocWriter } from '@skep/doc-sync'
import { decodeEpochUpdate, EpochFeedWriter, epochValidator } from '@skep/feeds/epoch'
import { calculateId, decodeStory, encodeStory, parseId } from '@skep/graph'
import { decodeTextFile, encodeUtf8, fromHex, normalizeHex, toHex } from '@skep/hex'
import { parseBzzUrl } from '@skep/manifest'
import { decompressPublicKey, parseUser, recoverAddress } from '@skep/secp256k1'
import { HDWallet, parseMnemonic } from '@skep/secp256k1/hd'
import { decryptKeystore, encryptKeystore } from '@skep/secp256k1/keystore'
import { openStore } from '@skep/store'
import { pattern } from '@skep/testing/data'
import { Tree, verifyProof } from '@skep/tree'
import { VersionMapWriter } from '@skep/version-map'
import * as zbase32 from '@skep/zbase32'
import { mutate, mutateText } from '../mutate.js'
import { secret, signer, type Target, tryAll } from '../target.js'

const PHRASE = `${'abandon '.repeat(11)}about`

export const primitives: Record<string, Target> = {
  hex: () => (random) => {
    const text = mutateText(random.pick([secret, `0x${secret}`, signer.address]), random)
    return tryAll(
      () => fromHex(text),
      () => normalizeHex(text, { length: 32 }),
      () => parseUser(text),
    )
  },

  text: () => (random) =>
    decodeTextFile(mutate(Buffer.from('\ufeffcafé\r\n😀', random.pick(['utf8', 'utf16le'] as const)), random)),

  zbase32: () => (random) => {
    const text = mutateText(zbase32.encode(pattern(20)), random)
    return tryAll(
      () => zbase32.decode(text),
      () => zbase32.decodeBits(text, random.int(200)),
    )
  },

  keys: async () => {
    const [signature, wallet] = [await signer.sign(pattern(8)), HDWallet.fromSeed(secret)]
    return (random) =>
      random.pick([
        () => recoverAddress(pattern(8), mutate(signature, random)),
        () => decompressPublicKey(mutate(fromHex(signer.publicKey), random)),
        () => parseMnemonic(mutateText(PHRASE, random)),
        () => wallet.derive(mutateText("m/44'/60'/0", random)),
      ])()
  },

  keystore: async () => {
    const scrypt = await encryptKeystore(signer, 'word', { cost: { n: 2, r: 1 } })
    const { crypto, ...rest } = JSON.parse(scrypt)
    const kdfparams = { c: 2, dklen: 32, prf: 'hmac-sha256', salt: secret }
    const pbkdf2 = JSON.stringify({ ...rest, crypto: { ...crypto, kdf: 'pbkdf2', kdfparams } })
    return (random) => decryptKeystore(mutate(encodeUtf8(random.pick([scrypt, pbkdf2])), random), 'word')
  },

  chunk: async () => {
    const content = chunk.createContentChunk(pattern(100))
    const samples = [content, await chunk.createSingleOwnerChunk({ id: pattern(32), wrapped: content.data, signer })]
    const store = await openStore()
    return (random) => {
      const { address, data: valid } = random.pick(samples)
      const data = mutate(valid, random)
      return tryAll(
        () => chunk.contentAddress(data),
        () => chunk.recoverOwner({ data }),
        () => chunk.decryptChunk(data, pattern(32)),
        () => store.put({ address, data }),
      )
    }
  },

  'inclusion-proof': () => {
    const { address, data } = chunk.createContentChunk(pattern(100))
    const json = JSON.stringify(chunk.createInclusionProof(data, 2), (_, value) =>
      value instanceof Uint8Array ? toHex(value) : value,
    )
    const toBytes = (_: string, value: unknown): unknown => (typeof value === 'string' ? fromHex(value) : value)
    return (random) => chunk.verifyInclusionProof(address, parseJson(mutateText(json, random), toBytes))
  },

  // The root is worked out again, or no changed chunk would be looked at.
  'tree-proof': async () => {
    const keys = Array.from({ length: 200 }, (_, i) => encodeUtf8(`key ${i}`))
    const tree = await new Tree({ store: await openStore() }).batch(keys.map((key) => ({ key, value: pattern(40) })))
    return async (random) => {
      const key = random.pick(keys)
      const [root, ...rest] = await tree.prove(key)
      const changed = mutate(root as Uint8Array, random)
      return verifyProof(chunk.contentAddress(changed), key, [changed, ...rest])
    }
  },

  'epoch-update': async () => {
    const store = await openStore({ validators: [epochValidator] })
    const writer = new EpochFeedWriter({ store, signer, feed: { user: signer.address, name: 'news' } })
    const { address } = await writer.update('hello', { time: 1_600_000_000 })
    const valid = (await store.get(address)) as chunk.Chunk
    return (random) => {
      const data = mutate(valid.data, random)
      return tryAll(
        () => decodeEpochUpdate(data),
        () => epochValidator.validate({ address, data }),
      )
    }
  },

  // Unsaved changes need no seal, so with a new checksum they reach the checks on their operations.
  'document-change': async () => {
    const params = { store: await openStore(), signer }
    const writer = await DocWriter.init({
      ...params,
      feed: { user: signer.address },
      doc: { list: [1, 2], text: 'abc', map: {} },
    })
    writer.change((doc) => {
      doc.list.splice(1, 1, 3, 4)
      Object.assign(doc, { text: 'other', map: { deep: [{ at: new Date(0) }] } })
    })
    const json = writer.toJSON()
    return async (random) => {
      const valid = fromHex(json.unsaved?.[0] as string)
      const change =
        random.int(2) === 0
          ? mutate(valid, random)
          : valid.with(9 + random.int(valid.length - 9), random.pick([0, 1, 2, 3, 127, random.int(256)]))
      if (change.length > 8) change.set(createHash('sha256').update(change.subarray(8)).digest().subarray(0, 4), 4)
      const copy = DocWriter.fromJSON({ ...json, ...params, unsaved: [toHex(change)] })
      try {
        return [
          JSON.stringify(copy.value, (_, value) => (typeof value === 'bigint' ? 0 : value)),
          copy.history(),
          copy.toJSON(),
        ]
      } finally {
        await copy.close({ discard: true })
      }
    }
  },

  csv: () => {
    const csv = `"timestamp","hash"\r\n0001600000000000,${secret}\r\n1600000000001;${secret}\n`
    return async (random) => {
      const map = new VersionMapWriter({ store: await openStore(), signer, feed: { user: signer.address } })
      await map.importCsv(secret, mutate(encodeUtf8(csv), random))
      return map.exportCsv(secret)
    }
  },

  story: async () => {
    const id = await calculateId('hello')
    const valid = encodeStory({ type: 'label', rel: [id], body: { text: 'hi', list: [1] } })
    return (random) => {
      const story = decodeStory(mutate(valid, random))
      return story ? encodeStory(story) : parseId(mutateText(id, random))
    }
  },

  url: () => (random) => parseBzzUrl(mutateText(`bzz://${secret}/a%20b/c.txt`, random)),
}

/** A caller would not get as far as the parser with text that is not JSON. */
export function parseJson<T>(text: string, revive?: (key: string, value: unknown) => unknown): T {
  try {
    return JSON.parse(text, revive)
  } catch {
    return undefined as T
  }
}
