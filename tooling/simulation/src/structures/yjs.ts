import type { SkepError } from '@skep/errors'
import { randomBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { SkepProvider } from '@skep/yjs'
import { defer, distinct, mergeAll, mergeMap, ReplaySubject, Subject } from 'rxjs'
import { Awareness } from 'y-protocols/awareness'
import * as Y from 'yjs'
import type { Place, Structure } from './structure.js'

export const yjsDocuments: Structure = {
  name: 'Yjs document',
  isOrdered: true,
  canBePrivate: true,
  resolvesItself: true,
  savesItself: true,
  opensInPart: true,
  largestWrite: 8,
  // Dropping closes a provider, and so ends the calls that are under way.
  offlineCodes: ['UNREACHABLE', 'CLOSED'],
  async open(place) {
    const [states, problems] = [new ReplaySubject<string[]>(1), new Subject<SkepError>()]
    let opening: Promise<SkepProvider> | undefined
    let dropping: Promise<unknown> | undefined
    const start = (): Promise<SkepProvider> => {
      const provider = createProvider(place)
      provider.problems.subscribe((problem) => {
        // Opened offline, it rightly says of which writers it has only a part.
        if (place.store.connected || problem.code !== 'CHUNK_MISSING') problems.next(problem)
      })
      provider.doc.getArray().observe(() => states.next(textsOf(provider)))
      provider.status.subscribe({ complete: () => opening && states.complete() })
      return provider.whenLoaded
    }
    const open = async (): Promise<SkepProvider> => {
      while (dropping) await dropping
      opening ??= start()
      return opening
    }
    await open()
    return {
      async write(texts, options) {
        const provider = await open()
        provider.doc.getArray().push([...texts])
        await provider.flush(options)
      },
      async read(_, { local, ...options }) {
        const provider = await open()
        if (!local && place.store.connected) await provider.pull(options)
        return textsOf(provider)
      },
      live: () =>
        defer(open).pipe(
          mergeMap(() => states),
          mergeAll(),
          distinct(),
        ),
      common: {
        problems,
        forks: async () => (await open()).forks(),
        resolveForks: async () => (await open()).resolveForks(),
        keepOffline: async () => (await open()).keepOffline(),
        close: async () => (await open()).close(),
        async drop() {
          const provider = await open()
          if (dropping) return
          const dropped = provider.drop()
          opening = undefined
          dropping = Promise.allSettled([dropped]).then(([{ status }]) => {
            dropping = undefined
            if (states.observed || status === 'rejected') open().catch(() => {})
          })
          await dropped
        },
      },
    }
  },
}

function createProvider({ store, signer, users, secret }: Place): SkepProvider {
  const doc = new Y.Doc()
  // Yjs keeps the source of randomness that there was when it was imported.
  doc.clientID = viewOf(randomBytes(4)).getUint32(0)
  // A live one has a timer that would wake every three seconds of a run's hours.
  const awareness = new Awareness(doc)
  awareness.destroy()
  return new SkepProvider(doc, { store, signer, secret, awareness, writers: users, name: 'shared' })
}

function textsOf({ doc }: SkepProvider): string[] {
  return doc.getArray<string>().toArray()
}
