/** The structures that keep blobs. */
import { getBlob, putBlob, removeBlob } from '@skep/blobs'
import { isSkepError } from '@skep/errors'
import { Graph, GraphReader } from '@skep/graph'
import { decodeUtf8 } from '@skep/hex'
import { type SiteFiles, Sites } from '@skep/sites'
import { type ReadOptions, untilAvailable } from '@skep/store'
import {
  catchError,
  concatMap,
  defer,
  distinct,
  EMPTY,
  endWith,
  ignoreElements,
  merge,
  mergeMap,
  repeat,
  share,
  takeUntil,
} from 'rxjs'
import { unlessMissing } from '../missing.js'
import { labelOf } from '../record.js'
import { commonOf, fromEach, once, type Structure } from './structure.js'

export const blobs: Structure = {
  name: 'blobs',
  isOrdered: true,
  canBePrivate: true,
  isLogless: true,
  largestWrite: 1,
  open: ({ store, signer, secret, board }) => ({
    async write([text = '']) {
      const reference = await putBlob(store, text, { secret })
      await store.flush()
      board.set(reference, signer.address)
    },
    read: (users, options) =>
      fromEach(users, async function* (user) {
        // The board also names blobs that have yet to be sent. The record knows which ones must be there.
        for (const [reference, writer] of [...board]) {
          const bytes = writer === user && (await getBlob(store, reference, options).catch(unlessMissing))
          if (bytes) yield decodeUtf8(bytes)
        }
      }),
    // A longer copy shares its first chunks with the original, which must keep them.
    async tidy() {
      const [reference] = [...board].findLast(([, writer]) => writer === signer.address) ?? []
      if (reference === undefined) return
      const text = decodeUtf8(await getBlob(store, reference))
      await removeBlob(store, await putBlob(store, `${text} and more`, { secret }))
    },
  }),
}

export const graphs: Structure = {
  name: 'graph',
  isOrdered: false,
  canBePrivate: true,
  namesBlobs: true,
  largestWrite: 12,
  open({ store, signer, users, secret }) {
    const config = (user: string, name = 'shared') => ({ store, secret, feed: { user, name } })
    const graph = new Graph({ ...config(signer.address), signer })
    const mirror = new Graph({ ...config(signer.address, `mirror ${store.id}`), signer })
    const textOf = async (id: string): Promise<string> =>
      decodeUtf8(
        (await untilAvailable(store, () => mirror.get(id, { local: true }).catch(() => mirror.get(id)))) as Uint8Array,
      )
    const readers = new Map(users.map((user) => [user, new GraphReader(config(user))]))
    return {
      write: (texts, options) => graph.addMany(texts, options),
      read: (wanted, options) =>
        fromEach(wanted, async function* (user) {
          const reader = readers.get(user) as GraphReader
          for await (const id of reader.iterate(options)) {
            // The other side of a fork may have become the latest since the listing.
            const bytes = await reader.get(id, options)
            if (bytes !== undefined) yield decodeUtf8(bytes)
          }
        }),
      live() {
        const copied = merge(...users.map((user) => mirror.live({ user, name: 'shared' }))).pipe(share())
        // What a restored device had copied before comes back with its own feed, and is not copied again.
        const listed = defer(() => mirror.list({ local: true })).pipe(
          catchError(() => EMPTY),
          repeat({ delay: 60_000 }),
          takeUntil(copied.pipe(ignoreElements(), endWith(0))),
        )
        return merge(listed, copied).pipe(distinct(), concatMap(textOf))
      },
      tidy: () => graph.rebuild(),
      common: {
        ...commonOf(graph, [mirror, ...readers.values()]),
        forks: async () => [...(await graph.forks()), ...(await mirror.forks())],
        resolveForks: async () => (await graph.resolveForks()) + (await mirror.resolveForks()),
      },
    }
  },
}

export const sites: Structure = {
  name: 'site',
  isOrdered: false,
  canBePrivate: true,
  largestWrite: 3,
  offlineCodes: ['NOT_FOUND', 'SLOT_TAKEN'],
  open({ store, signer, users, secret, board }) {
    const sites = new Sites({ store, signer, secret })
    const urlOf = (user: string): string => board.get(user) as string
    const readIfThere = (url: string, options?: ReadOptions): Promise<string | undefined> =>
      sites
        .readFile(url, options)
        .catch((error) => (isSkepError(error, 'FSE-ENOENT') ? undefined : Promise.reject(error)))
    return {
      async create(options) {
        if (options?.again || !board.has(signer.address))
          board.set(signer.address, await sites.createSite({ name: 'shared' }))
      },
      write(texts, options) {
        const work = async (files: SiteFiles): Promise<void> => {
          for (const text of texts) await files.writeFile(labelOf(text), text)
        }
        return sites.change(urlOf(signer.address), work, options)
      },
      read: (wanted, options) =>
        fromEach(wanted, async function* (user) {
          const url = urlOf(user)
          // A device that is cut off may have another's site and none of its versions, like a feed that is still empty.
          const names = await sites
            .listFiles(url, options)
            .catch((error) => (user !== signer.address && isSkepError(error, 'NOT_FOUND') ? [] : Promise.reject(error)))
          for (const name of names) {
            // The other side of a fork may have become the latest since the listing.
            const text = await readIfThere(url + name, options)
            if (text !== undefined) yield text
          }
        }),
      live: () =>
        merge(
          ...users.map(urlOf).map((url) =>
            sites.live(url, { from: 0 }).pipe(
              mergeMap(({ changes }) => changes),
              distinct(({ path }) => path),
              // Until a fork is resolved, the latest version has the files of only one side.
              mergeMap(({ path }) => once(() => untilAvailable(store, () => readIfThere(url + path.slice(1))))),
            ),
          ),
        ),
      tidy: () => sites.prune(urlOf(signer.address)),
      common: {
        forks: () => sites.forks(urlOf(signer.address)),
        resolveForks: () => sites.resolveForks(urlOf(signer.address)),
        drop: () => sites.drop(urlOf(signer.address)),
        keepOffline: () => Promise.all(users.map((user) => sites.keepOffline(urlOf(user)))),
        close: () => sites.close(),
        problems: sites.problems,
      },
    }
  },
}
