import type { SkepError } from '@skep/errors'
import { encodeUtf8, toHex } from '@skep/hex'
import { openStore } from '@skep/store'
import { Broadcast } from '@skep/structure'
import { pattern } from '@skep/testing/data'
import { SkepProvider } from '@skep/yjs'
import * as format from '@skep/yjs/internal'
import { firstValueFrom, type Observable, Subject } from 'rxjs'
import * as Y from 'yjs'
import { mutate } from '../mutate.js'
import { stored } from '../stored.js'
import { secret, signer, type Target } from '../target.js'

const config = { name: 'fuzz', writers: [signer.address], signer, interval: 0 }
const mark = { session: 1, serial: 1 }

/** Each makes another kind of Yjs content. */
const EDITS: ((doc: Y.Doc) => unknown)[] = [
  (doc) => doc.getText().insert(0, 'honey bees', { bold: true }),
  (doc) => doc.getText().delete(2, 5),
  (doc) => doc.getMap('map').set('list', Y.Array.from([1, { a: null }, pattern(3)])),
  (doc) => doc.getXmlFragment('xml').push([new Y.XmlElement('p'), new Y.XmlText('hive')]),
]

function newDoc(): Y.Doc {
  return Object.assign(new Y.Doc(), { clientID: 7 })
}

export const yjs: Record<string, Target> = {
  yjs: stored(
    async (store) => {
      const provider = await new SkepProvider(newDoc(), { ...config, store }).whenLoaded
      for (const edit of [(doc: Y.Doc) => doc.getText().insert(0, toHex(pattern(1000))), ...EDITS]) {
        edit(provider.doc)
        await provider.flush()
      }
      await provider.close()
    },
    (store) => {
      const provider = new SkepProvider(new Y.Doc(), { ...config, store })
      const write = (): Promise<void> => {
        provider.doc.getArray('added').push([toHex(pattern(1000))])
        return provider.flush()
      }
      return { problems: provider.problems, steps: [() => provider.whenLoaded, write, () => provider.close()] }
    },
  ),

  // Compression and signatures hide these from the target above.
  'yjs-updates': () => {
    const doc = newDoc()
    for (const edit of EDITS) edit(doc)
    const piece = { update: Y.encodeStateAsUpdate(doc), clocks: Y.decodeStateVector(Y.encodeStateVector(doc)) }
    const kinds = [
      { valid: format.encodePart(piece), decode: format.decodePart },
      { valid: format.encodePreview({ ...piece, mark }), decode: format.decodePreview },
    ]
    return (random) => {
      const { valid, decode } = random.pick(kinds)
      let refusal: SkepError | undefined
      const replica = new format.Replica(new Y.Doc(), null, (problem) => {
        refusal = problem
      })
      replica.take([{ ...decode(mutate(valid, random)), about: { user: signer.address } }])
      let isAlive = false
      replica.doc.on('update', () => {
        isAlive = true
      })
      replica.doc.getArray('added').push([1])
      if (!isAlive) throw new Error('The document no longer tells of its edits.')
      if (refusal) throw refusal
    }
  },

  broadcast: async (onEnd) => {
    const store = await openStore()
    onEnd(() => store.close())
    const [sent, wire] = [[] as Uint8Array[], new Subject<Uint8Array>()]
    const messages = {
      publish: (_: string, bytes: Uint8Array) => sent.push(bytes),
      subscribe: (): Observable<Uint8Array> => wire,
    }
    const wired = Object.create(store, { messages: { value: messages } })
    const open = (more: object): Broadcast => new Broadcast({ ...config, ...more, store: wired }, 'fuzz')
    const listeners: Broadcast[] = []
    for (const more of [{}, { secret }]) {
      await open(more).send(encodeUtf8('hello'))
      listeners.push(open(more))
    }
    // A message that is refused is left out without a word, so the valid one that follows it shows the outcome.
    return async (random) => {
      const at = random.int(sent.length)
      const heard = firstValueFrom((listeners[at] as Broadcast).messages)
      for (const bytes of [mutate(sent[at] as Uint8Array, random), sent[at] as Uint8Array]) wire.next(bytes)
      const { user, payload } = await heard
      if (user === signer.address && toHex(payload) !== toHex(encodeUtf8('hello')))
        throw new Error('A forgery was heard.')
    }
  },
}
