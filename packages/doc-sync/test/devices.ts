import { DocSynchronizer, DocWriter } from '@skep/doc-sync'
import { FeedWriter } from '@skep/feeds'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'

/** A store and a key, connected to `relay` if there is one. */
export async function device(relay?, name?) {
  const store = closing(await openStore({ name }))
  const signer = createSigner()
  const link = relay && store.connect(relay)
  return { store, signer, link, feed: { user: signer.address, name: 'notes' } }
}

export const newStore = async (name?) => closing(await openStore({ name }))
export const writer = (params, doc = { todos: [] }) => DocWriter.init({ ...params, doc })
export const synchronizer = (params, sources = [], doc = { todos: [] }) =>
  DocSynchronizer.init({ ...params, sources, doc })

export async function add(doc, ...items) {
  for (const item of items) {
    doc.change((d) => d.todos.push(item))
    await doc.push()
  }
}

/** The feed below a document, to write whatever its owner likes. */
export const rawFeed = (params, doc) => new FeedWriter({ ...params, feed: doc.toJSON().dataFeed })

/** The framing of docs/formats/documents.md. */
export function pack(...fields) {
  const framed = fields.flatMap((field) => [Buffer.from(field.length.toString(16).padStart(8, '0'), 'hex'), field])
  return Buffer.concat([Uint8Array.of(1), ...framed])
}

/** Writers that have each started offline from one of these initial documents. `meet` lets all hear of all. */
export async function apart(...initials) {
  const store = await newStore()
  const params = await Promise.all(initials.map(async () => ({ ...(await device()), store })))
  const docs = await Promise.all(initials.map((doc, i) => DocSynchronizer.init({ ...params[i], doc })))
  for (const doc of docs) doc.stop()
  const meet = async () => {
    for (const doc of docs) await doc.push()
    for (const doc of docs) {
      for (const other of docs) doc.addSource(other)
      await doc.pullSources()
    }
  }
  return { docs, params, meet }
}
