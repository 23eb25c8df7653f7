import { createHash } from 'node:crypto'
import { DocReader, DocSynchronizer, DocWriter, splice } from '@skep/doc-sync'
import { fromHex, toHex } from '@skep/hex'
import { openStore, type Store } from '@skep/store'
import { mutate } from '../mutate.js'
import { type Reading, stored } from '../stored.js'
import { otherSigner, secret, signer, type Target } from '../target.js'

type Content = { list: unknown[]; text: string; added?: number }

const feed = { user: signer.address, name: 'fuzz' }
const otherFeed = { ...feed, user: otherSigner.address }
const AUTOMERGE_MAGIC = '856f4a83'

/** A feed with a snapshot, plain records, a small parcel and a compressed one, from two initial documents. */
async function write(store: Store, config: { secret?: string }): Promise<DocWriter<Content>> {
  const doc = { list: [0], text: 'a' }
  const writer = await DocSynchronizer.init<Content>({ ...config, store, signer, feed, doc })
  const other = await DocWriter.init({ ...config, store, signer: otherSigner, feed: otherFeed, doc: { ...doc, b: 1 } })
  writer.stop()
  writer.addSource(otherFeed)
  for (const length of [1, 2, 2000]) {
    other.change((doc) => splice(doc, ['text'], 0, 0, 'x'.repeat(length)))
    await other.push()
    await writer.pullSources()
    writer.change((doc) => doc.list.push({ length, large: 2 ** 60 }))
    await (length === 1 ? writer.snapshot() : writer.push())
  }
  return writer
}

function read(store: Store, config: { secret?: string }): Reading {
  const reader = new DocReader({ ...config, store, feed })
  const writer = new DocWriter({ ...config, store, signer, feed })
  const add = (): Promise<unknown> => {
    writer.change((doc) => Object.assign(doc, { added: 1 }))
    return writer.push()
  }
  return { problems: reader.problems, steps: [() => reader.pull(), () => reader.history(), add] }
}

const documentWith = (config: { secret?: string }): Target =>
  stored(
    (store) => write(store, config),
    (store) => read(store, config),
  )

export const documents: Record<string, Target> = {
  document: documentWith({}),
  'document-private': documentWith({ secret }),

  /** The saved document gets a checksum that matches, so that the change reaches its columns. */
  'document-snapshot': async (onEnd) => {
    const store = await openStore()
    onEnd(() => store.close())
    const json = (await write(store, {})).toJSON()
    const [valid, start] = [fromHex(json.docString), json.docString.indexOf(AUTOMERGE_MAGIC) / 2]
    return async (random) => {
      const at = random.int(valid.length)
      const bytes =
        random.int(3) === 0 ? mutate(valid, random) : valid.with(at, random.pick([0, 1, 127, random.int(256)]))
      const checksum = createHash('sha256')
        .update(bytes.subarray(start + 8))
        .digest()
      if (bytes.length > start + 8) bytes.set(checksum.subarray(0, 4), start + 4)
      const copy = DocReader.fromJSON({ ...json, store, docString: toHex(bytes) })
      try {
        return [copy.value, copy.history()]
      } finally {
        await copy.close({ discard: true })
      }
    }
  },
}
