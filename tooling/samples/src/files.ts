import { protect, unlock } from '@skep/access'
import { AccessList, unlock as unlockBee } from '@skep/access/bee'
import { getBlob, putBlob } from '@skep/blobs'
import type { Format } from '@skep/chunk'
import { openFileSystem } from '@skep/fs'
import { decodeUtf8 } from '@skep/hex'
import { listPins, pin } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { PASSWORD, type Sample, SECRET, signer, TODAY } from './sample.js'

const grantee = createSigner('04'.repeat(32))

const fileSystem = (format: Format): Sample => ({
  async write(place) {
    const fs = await openFileSystem(place.store, { format, secret: place.secret })
    await fs.createDir('/empty')
    await fs.writeFile('/ä.txt', 'text', { mode: 0o600 })
    await fs.symlink('/ä.txt', '/link')
    return { at: fs.root, content: { names: ['empty', 'link', 'ä.txt'], text: 'text', mode: 0o600 } }
  },
  async read({ store }, root) {
    const fs = await openFileSystem(store, { root })
    const [{ children }, { content }, { mode }] = [
      await fs.readDir('/'),
      await fs.readFile('/link'),
      await fs.stat('/ä.txt'),
    ]
    return { names: children, text: decodeUtf8(content), mode: mode & 0o777 }
  },
})

const site = (name: string, secret?: string): Sample => ({
  async write({ store }) {
    const sites = new Sites({ store, signer, secret })
    const at = await sites.createSite({ name, title: 'A site' })
    await sites.writeFile(`${at}index.html`, 'old')
    await sites.writeCheckpoint(at, 'launch')
    await sites.writeFile(`${at}index.html`, 'new')
    return { at, content: { listed: [at], title: 'A site', pages: ['old', 'new'] } }
  },
  async read({ store }, url) {
    const sites = new Sites({ store, secret })
    const pages = await Promise.all(
      ['launch', undefined].map((version) => sites.readFile(`${url}index.html`, { version })),
    )
    return { listed: await sites.listSites(), title: (await sites.getInfo(url)).title, pages }
  },
  async extend({ store }, url, content: object) {
    await new Sites({ store, signer, secret }).writeFile(`${url}index.html`, TODAY)
    return { ...content, pages: ['old', TODAY] }
  },
})

export const FILES: Record<string, Sample> = {
  blob: {
    async write({ store, secret }) {
      const content = 'two chunks '.repeat(400)
      return { at: await putBlob(store, content, { secret }), content }
    },
    read: async ({ store }, reference) => decodeUtf8(await getBlob(store, reference)),
  },

  'file system': fileSystem('bee'),
  "file system in Swarm 0.5's format": fileSystem('swarm-0.5'),

  pin: {
    async write({ store }) {
      const reference = await putBlob(store, 'pinned', { hold: null })
      for (const _ of [1, 2]) await pin(store, reference, { raw: true })
      return { content: [{ reference, count: 2 }] }
    },
    read: async ({ store }) => (await listPins(store)).map(({ reference, count }) => ({ reference, count })),
  },

  site: site('site'),
  'private site': site('private', SECRET),

  'protected content': {
    async write({ store }) {
      const reference = await putBlob(store, 'members only', { encrypt: true })
      const grant = { type: 'act', publisher: signer, passwords: [PASSWORD] } as const
      return {
        at: await protect(store, reference, grant, { scrypt: { n: 1024, r: 8, p: 1 } }),
        content: 'members only',
      }
    },
    read: async ({ store }, at) => decodeUtf8(await getBlob(store, await unlock(store, at, { password: PASSWORD }))),
  },

  "content protected in Bee's way": {
    async write({ store }) {
      const list = await AccessList.create({ store, publisher: signer, grantees: [grantee.publicKey] })
      const reference = await putBlob(store, 'grantees only', { encrypt: true })
      return { at: `${list.protect(reference)} ${list.history}`, content: 'grantees only' }
    },
    async read({ store }, at) {
      const [shared = '', history = ''] = at.split(' ')
      const reference = await unlockBee(store, shared, { key: grantee, publisher: signer.publicKey, history })
      return decodeUtf8(await getBlob(store, reference))
    },
  },
}
