import { Broadcast } from '@skep/structure'
import { decodeRecord, encodeRecord } from '@skep/yjs/internal'
import * as Y from 'yjs'
import { hex, newStore, signer, text, times, zeros } from './setup.js'

const EMPTY = { needs: 0, mark: { session: 1, serial: 1 }, parts: [], update: Uint8Array.of(0, 0) }
const read = (record) => decodeRecord(encodeRecord({ ...EMPTY, ...record }))

function updateWith(characters) {
  const doc = Object.assign(new Y.Doc(), { clientID: 1 })
  doc.getText().insert(0, text(characters))
  return Y.encodeStateAsUpdate(doc)
}

export const YJS = {
  'size of a broadcast': async (n) => new Broadcast({ store: await newStore(), name: 'a', signer }, 'b').send(zeros(n)),
  'size of an update in a Yjs record': (n) => read({ update: updateWith(2 * n - updateWith(n).length) }),
  'number of parts of a Yjs checkpoint': (n) => read({ parts: times(n, (i) => ({ reference: hex(i), size: 1 })) }),
  'size of a part of a Yjs document': (size) => read({ parts: [{ reference: hex(0), size }] }),
}
