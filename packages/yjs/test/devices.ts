import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, record } from '@skep/testing'
import { SkepProvider } from '@skep/yjs'
import { expect } from 'vitest'
import * as Y from 'yjs'

export const SECRET = '5e'.repeat(32)

/** A list of writers that the test changes, as one device has heard of it. */
export function changingWriters(first) {
  let list = first
  let changed = deferred()
  return {
    set(next) {
      list = next
      changed.resolve()
      changed = deferred()
    },
    list: async () => list,
    async *follow({ signal }) {
      const ended = new Promise((resolve) => signal.addEventListener('abort', resolve))
      while (!signal.aborted) {
        const next = changed.promise
        yield list
        await Promise.race([next, ended])
      }
    },
  }
}

function deferred() {
  let resolve
  const promise = new Promise((given) => {
    resolve = given
  })
  return { promise, resolve }
}

/** A relay, and devices that reach one another only through it. */
export async function team(count, common = {}) {
  const relay = closing(await openStore())
  const signers = Array.from({ length: count }, () => createSigner())
  const everyone = signers.map(({ address }) => ({ user: address }))
  const device = async (signer = undefined, { store: given = undefined, online = true, ...more } = {}) => {
    const store = given ?? closing(await openStore())
    const writers = changingWriters(more.list ?? everyone)
    const self = {
      store,
      signer,
      writers,
      link: undefined,
      config: { store, name: 'page', writers, signer, secret: SECRET, interval: 0, ...common, ...more },
      async open(doc = new Y.Doc()) {
        self.doc = doc
        self.text = doc.getText()
        self.provider = closing(new SkepProvider(doc, self.config))
        self.problems = record(self.provider.problems)
        await self.provider.whenLoaded
        return self
      },
      online() {
        self.link = store.connect(relay)
      },
      offline: () => self.link.close(),
      /** Types at the end, or at `index`, and waits until this store has that. */
      async type(text, index = self.text.length) {
        self.text.insert(index, text)
        await self.provider.flush()
      },
      async send() {
        await self.provider.flush()
        await self.link.flushed()
      },
      shows: (text) => expect.poll(() => self.text.toString()).toBe(text),
    }
    if (online) self.online()
    return self.open()
  }
  return { relay, signers, everyone, device }
}
