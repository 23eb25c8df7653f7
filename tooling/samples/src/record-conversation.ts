/** Records what an app and a node of a release say to each other. It runs the code of a built checkout of that release. */
import { cp, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import {
  ANNOUNCEMENT,
  converse,
  type Frame,
  framesOf,
  parseFrame,
  type Recording,
  type Role,
  SIGNERS,
} from './conversation.js'

const [version, checkout] = process.argv.slice(2)
if (version === undefined || checkout === undefined) {
  console.error('Usage: pnpm --filter @skep/samples record VERSION CHECKOUT')
  process.exit(2)
}
const load = (name: string) => import(pathToFileURL(join(checkout, 'packages', name, 'dist/index.js')).href)
const { openStore }: typeof import('@skep/store') = await load('store')
const { SyncHost }: typeof import('@skep/sync') = await load('sync')

const greetings: Recording['greetings'] = { app: '', node: '' }
const exchanges = new Map<number, Frame[]>()
const announcements = new Set<number>()
const tap = (from: Role): TransformStream<Uint8Array, Uint8Array> =>
  new TransformStream({
    transform(bytes, controller) {
      for (const frame of framesOf(bytes)) {
        const { id, hex } = parseFrame(frame)
        if (greetings[from] === '') greetings[from] = frame.toString('hex')
        // Each side's first exchange is the announcement, which the test makes and answers by itself.
        else if (hex === ANNOUNCEMENT) announcements.add(id)
        else if (!announcements.has(id)) exchanges.set(id, [...(exchanges.get(id) ?? []), { from, hex }])
      }
      controller.enqueue(bytes)
    },
  })

const folder = fileURLToPath(new URL(`../releases/${version}`, import.meta.url))
const name = await mkdtemp(join(tmpdir(), 'skep-sample-'))
await cp(join(folder, 'plain'), name, { recursive: true })
const [app, node, up, down] = [await openStore(), await openStore({ name }), tap('app'), tap('node')]
const [peer] = await Promise.all([
  new SyncHost({ store: app, signer: SIGNERS.app }).open({ readable: down.readable, writable: up.writable }),
  new SyncHost({ store: node, signer: SIGNERS.node }).open({ readable: up.readable, writable: down.writable }),
])
const results = await converse(peer)
await Promise.all([app.close(), node.close()])
await rm(name, { recursive: true })

const recording: Recording = { version: peer.version, greetings, exchanges: [...exchanges.values()], results }
// Fails if that release has its recording already.
await writeFile(
  new URL(`../conversations/${version}.json`, import.meta.url),
  `${JSON.stringify(recording, null, 1)}\n`,
  { flag: 'wx' },
)
