import { createHash } from 'node:crypto'
import { deflateRawSync } from 'node:zlib'
import { putBlob } from '@skep/blobs'
import { DocReader, DocWriter } from '@skep/doc-sync'
import { FeedWriter } from '@skep/feeds'
import { record } from '@skep/testing'
import { config, nested, zeros } from './setup.js'

/** As LEB128, with a spare byte wherever a signed reader would take it for negative. */
const number = (n) => (n < 64 ? [n] : [(n % 128) | 128, ...number(Math.floor(n / 128))])
const [ACTION, KEY] = [66, 21]
const table = (column, data) => ({ layout: [1, column, ...number(data.length)], data })

/** One of Automerge's chunks, as hex. */
function chunk(type, body) {
  const rest = Buffer.from([type, ...number(body.length), ...body])
  return `856f4a83${createHash('sha256').update(rest).digest('hex').slice(0, 8)}${rest.toString('hex')}`
}

/** A few bytes that say that they are many rows. They are no whole document, so what is let in is refused later. */
async function readSaved({ layout, data }) {
  const params = await config()
  const docString = `020000${chunk(0, [0, 0, 0, ...layout, ...data])}`
  DocReader.fromJSON({ store: params.store, metaFeed: params.feed, docString })
}

async function readParcel(parcel) {
  const params = await config()
  const link = Buffer.from(await putBlob(params.store, parcel), 'hex')
  const reader = new DocReader(params)
  const feed = reader.toJSON().dataFeed
  await new FeedWriter({ ...params, feed }).append(Uint8Array.of(2, 0, 0, 1, ...zeros(32), 1, 32, ...link, 0, 0))
  await reader.pull()
  for (const problem of record(reader.problems)) throw problem
}

export const DOCUMENTS = {
  async 'nesting depth of a document'(n) {
    const params = await config()
    const writer = await DocWriter.init({ ...params, doc: {} })
    writer.change((doc) => Object.assign(doc, { deep: nested(n) }))
    await writer.push()
    const reader = await DocReader.load(params)
    for (const problem of record(reader.problems)) throw problem
  },
  'number of operations in a change': {
    stopsAt: /^INVALID_SIGNATURE/,
    async at(n) {
      const params = await config()
      const { layout, data } = table(ACTION, [...number(n), 1])
      const change = chunk(1, [0, 1, 7, 1, 1, 0, 0, 0, ...layout, ...data])
      DocWriter.fromJSON({ ...new DocReader(params).toJSON(), ...params, unsaved: [change] })
    },
  },
  'number of operations or changes in a document': {
    stopsAt: /^MALFORMED/,
    at: (n) => readSaved(table(KEY, [0, ...number(n)])),
  },
  'expanded size of a change or a document': {
    stopsAt: /^MALFORMED/,
    at: (n) => readSaved(table(KEY, [...number(n >> 5), 32, ...zeros(32), 1, n % 32, ...zeros(n % 32)])),
  },
  'expanded size of a document parcel': {
    stopsAt: /^MALFORMED/,
    at: (n) => readParcel(Buffer.concat([Uint8Array.of(2, 1), deflateRawSync(zeros(n))])),
  },
}
