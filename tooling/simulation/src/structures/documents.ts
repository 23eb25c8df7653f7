import { DocSynchronizer, ImmutableString } from '@skep/doc-sync'
import { distinct, mergeMap } from 'rxjs'
import { commonOf, type Structure } from './structure.js'

export const documents: Structure = {
  name: 'document',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 8,
  async open({ store, signer, users, secret }) {
    const feedOf = (user: string) => ({ user, name: 'shared' })
    const doc = await DocSynchronizer.init({
      store,
      signer,
      secret,
      feed: feedOf(signer.address),
      sources: users.map(feedOf),
      doc: { texts: [] as ImmutableString[] },
      snapshotFrequency: 5,
    })
    return {
      write(texts, options) {
        doc.change((draft) => draft.texts.push(...texts.map((text) => new ImmutableString(text))))
        return doc.push(options)
      },
      async read(_, options) {
        await doc.pullSources(options)
        return doc.value.texts.map(String)
      },
      live: () =>
        doc.pipe(
          mergeMap(({ texts }) => texts.map(String)),
          distinct(),
        ),
      tidy: () => doc.snapshot(),
      common: commonOf(doc),
    }
  },
}
