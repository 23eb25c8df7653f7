import { followProtected, protect } from '@skep/access'
import { AccessList, unlock } from '@skep/access/bee'
import { getBlob, keepBlob, listBlobChunks, putBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { parseErebosDoc } from '@skep/doc-sync/erebos'
import { createFeedManifest, FeedWriter, readFeedManifest } from '@skep/feeds'
import { createEpochFeedManifest } from '@skep/feeds/epoch'
import { openFileSystem } from '@skep/fs'
import { buildManifest, createManifest, followReference, listChunks, type Manifest, openManifest } from '@skep/manifest'
import { toJsonEntry } from '@skep/manifest/internal'
import { Sites } from '@skep/sites'
import type { Store } from '@skep/store'
import { EREBOS_DOCUMENT } from '../erebos-document.js'
import { mutateText } from '../mutate.js'
import { stored } from '../stored.js'
import { otherSigner, secret, signer, type Target } from '../target.js'

const feed = { user: signer.address, name: 'site' }

function blob(options: Parameters<typeof putBlob>[2]): Target {
  // Equal leaves are stored once, so most of the chunks are parents.
  const content = new Uint8Array((options?.redundancy ? 3 : 129) * 4096 + 5)
  return stored(
    (store) => putBlob(store, content, options),
    (store, reference) => ({
      steps: [
        () => getBlob(store, reference, { offset: content.length - 5000, maxSize: 1 << 24 }),
        () => listBlobChunks(store, reference),
        () => options?.redundancy && keepBlob(store, reference),
      ],
    }),
  )
}

function manifest(format: 'bee' | 'swarm-0.5'): Target {
  const write = (store: Store): Promise<string> =>
    buildManifest(store, { format }, async (draft) => {
      const paths = ['index.html', 'a/b.txt', 'a/bé.txt']
      await draft.addFiles(paths.map((path) => ({ path, content: 'text', mode: 0o640, mtime: 1000 })))
      await draft.setDocuments({ index: 'index.html' })
    })
  return stored(write, (store, root) => {
    const on = (step: (opened: Manifest) => unknown) => async () => step(await openManifest(store, root))
    const walk = async (opened: Manifest): Promise<void> => {
      for await (const entry of opened.walk()) toJsonEntry(entry)
    }
    const edit = async (opened: Manifest): Promise<string> => {
      await opened.addFiles([{ path: 'a/bc', content: 'new' }])
      await opened.moveFolder('a/', 'c/')
      return opened.save()
    }
    return {
      steps: [
        on(walk),
        on((opened) => opened.list('a/')),
        on((opened) => opened.lookup('')),
        on((opened) => opened.diff(createManifest(store))),
        on(edit),
        () => listChunks(store, [root]),
        async () => (await openFileSystem(store, { root })).readDir('/a'),
        async () => (await openFileSystem(store, { root })).readFile('/a/b.txt'),
      ],
    }
  })
}

export const files: Record<string, Target> = {
  blob: blob({}),
  'blob-encrypted': blob({ secret }),
  'blob-0.5': blob({ format: 'swarm-0.5' }),
  'blob-erasure': blob({ redundancy: erasureCoding(1) }),
  mantaray: manifest('bee'),
  'json-manifest': manifest('swarm-0.5'),

  'feed-manifest': stored(
    async (store) => {
      await new FeedWriter({ store, signer, feed }).appendReference(await putBlob(store, 'page'))
      return [await createFeedManifest(store, feed), await createEpochFeedManifest(store, feed)] as const
    },
    (store, [sequence, epoch]) => ({
      steps: [
        () => readFeedManifest(store, sequence),
        () => followReference(store, sequence),
        async () => (await openManifest(store, epoch)).feed(),
      ],
    }),
  ),

  access: stored(
    async (store) => {
      const scrypt = { n: 2, r: 1, p: 1 }
      const [content, grantee] = [await putBlob(store, 'page'), otherSigner.publicKey]
      return [
        await protect(store, content, { type: 'pass', password: 'word' }, { scrypt }),
        await protect(store, content, { type: 'pk', publisher: signer, grantee }),
        await protect(store, content, { type: 'act', publisher: signer, passwords: ['word'] }, { scrypt }),
      ]
    },
    (store, references) => ({
      steps: references.map((one) => () => followProtected(store, one, { key: otherSigner, password: 'word' })),
    }),
  ),

  'bee-access': stored(
    async (store) => {
      const list = await AccessList.create({ store, publisher: signer, grantees: [otherSigner.publicKey] })
      return { history: list.history, reference: list.protect(await putBlob(store, 'page')) }
    },
    (store, { history, reference }) => ({
      steps: [
        () => unlock(store, reference, { key: otherSigner, publisher: signer.publicKey, history }),
        async () => (await AccessList.open({ store, publisher: signer, history })).grantees(),
      ],
    }),
  ),

  'erebos-document': () => (random) => parseErebosDoc(mutateText(EREBOS_DOCUMENT, random)),

  site: stored(
    async (store) => {
      const sites = new Sites({ store, signer })
      const url = await sites.createSite({ name: 'site', title: 'Title' })
      await sites.writeCheckpoint(url, 'first')
      return url
    },
    (store, url) => {
      const sites = new Sites({ store, signer })
      return {
        steps: [
          () => sites.getInfo(url, { version: 'first' }),
          () => sites.getHistory(url),
          () => sites.writeFile(`${url}a.txt`, 'text'),
          () => sites.prune(url),
        ],
      }
    },
  ),
}
