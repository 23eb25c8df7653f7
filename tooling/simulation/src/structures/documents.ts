import assert from 'node:assert/strict'
import { Counter, DocSynchronizer, ImmutableString } from '@skep/doc-sync'
import { isSkepError, type SkepError } from '@skep/errors'
import {
  concat,
  defer,
  distinct,
  EMPTY,
  from,
  mergeMap,
  type Observable,
  ReplaySubject,
  retry,
  switchMap,
  timer,
} from 'rxjs'
import type { Place, Structure } from './structure.js'

interface Item {
  text: ImmutableString
  odd: unknown
}

type Content = { board: { items: Item[] } }

/** Values that are easily rounded, or lost on the way through JSON. */
const ODD_VALUES = [
  2 ** 53,
  -1.7e18,
  10n ** 18n,
  2n ** 64n - 1n,
  -0,
  Number.NaN,
  '🐝\0',
  new Date(-8e15),
  Uint8Array.of(0),
  null,
]
const oddValueOf = (text: string): unknown => ODD_VALUES[(text.charCodeAt(1) + text.length) % ODD_VALUES.length]

/** What three versions of an app would start the document as. */
const INITIALS = [
  { board: { items: [] as Item[] } },
  { board: { items: [] as Item[] }, theme: 'dark' },
  { a: new Counter(1), board: { columns: ['To do'], items: [] as Item[] } },
]

function textOf({ text, odd }: Item): string {
  // Virtual time has a Date class of its own.
  const plain = (value: unknown): unknown => (value instanceof Date ? { time: value.getTime() } : value)
  assert.deepEqual(plain(odd), plain(oddValueOf(String(text))))
  return String(text)
}

/** Opening reports a remote that failed, and a record can come before the side of a fork that it builds on. */
function isPassing(problem: SkepError): boolean {
  return problem.details.isWaiting === true || isSkepError(problem, 'REMOTE_FAILED', 'TIMEOUT')
}

async function openDocument({ store, signer, users, secret }: Place): Promise<DocSynchronizer<Content>> {
  const feedOf = (user: string) => ({ user, name: 'shared' })
  const doc = await DocSynchronizer.init({
    store,
    signer,
    secret,
    feed: feedOf(signer.address),
    // A device that starts the document before it knows of the others makes lists of its own.
    sources: /[0-3]$/.test(signer.address) ? users.map(feedOf) : [],
    doc: INITIALS[Number(signer.address.slice(0, 4)) % INITIALS.length] as Content,
    snapshotFrequency: 5,
  })
  for (const user of users) doc.addSource(feedOf(user))
  return doc
}

export const documents: Structure = {
  name: 'document',
  isOrdered: true,
  canBePrivate: true,
  opensInPart: true,
  largestWrite: 8,
  // Dropping a document closes it, under whatever else is being done with it.
  offlineCodes: ['CLOSED'],
  async open(place) {
    const problems = new ReplaySubject<SkepError>()
    let opening: Promise<DocSynchronizer<Content>> | undefined
    let dropping: Promise<unknown> | undefined
    /** Opens it again after a drop. */
    const current = (): Promise<DocSynchronizer<Content>> => {
      opening ??= Promise.allSettled([dropping]).then(async () => {
        const doc = await openDocument(place).catch((error) => {
          opening = undefined
          throw error
        })
        doc.problems.subscribe((problem) => isPassing(problem) || problems.next(problem))
        return doc
      })
      return opening
    }
    await current()
    const use = <R>(work: (doc: DocSynchronizer<Content>) => Promise<R>): Promise<R> => current().then(work)
    const values = (): Observable<Content> =>
      defer(() => {
        const opened = current()
        const afterDrop = defer(() => (opening === opened ? EMPTY : timer(20_000).pipe(switchMap(values))))
        return concat(from(opened).pipe(switchMap((doc) => doc)), afterDrop)
      }).pipe(retry({ delay: (error) => (isSkepError(error, 'CLOSED') ? EMPTY : timer(20_000)) }))
    return {
      write: (texts, options) =>
        use((doc) => {
          const items = texts.map((text) => ({ text: new ImmutableString(text), odd: oddValueOf(text) }))
          doc.change(({ board }) => board.items.push(...items))
          return doc.push(options)
        }),
      read: (_, options) => use((doc) => doc.pullSources(options).then(() => doc.value.board.items.map(textOf))),
      live: () =>
        values().pipe(
          mergeMap(({ board }) => board.items.map(textOf)),
          distinct(),
        ),
      tidy: () => use((doc) => doc.snapshot()),
      common: {
        forks: () => use((doc) => doc.forks()),
        resolveForks: () => use((doc) => doc.resolveForks()),
        keepOffline: () => use((doc) => doc.keepOffline()),
        close: () => use((doc) => doc.close()),
        drop: () =>
          use((doc) => {
            opening = undefined
            dropping = Promise.allSettled([dropping]).then(() => doc.drop())
            return dropping
          }),
        problems,
      },
    }
  },
}
