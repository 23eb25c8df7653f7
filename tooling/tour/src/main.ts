/** Stores the files named on the command line, or this repository's own, with a signed timeline, and reads all back. */

import { createReadStream } from 'node:fs'
import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { getBlob, putBlob } from '@skep/blobs'
import { hashBackend } from '@skep/keccak'
import { createSigner } from '@skep/secp256k1'
import { openStore, verifyStore } from '@skep/store'
import { TimelineReader, TimelineWriter } from '@skep/timeline'

interface Added {
  path: string
  reference: string
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : ['README.md', 'LICENSE', 'pnpm-lock.yaml']
const name = await mkdtemp(join(tmpdir(), 'skep-tour-'))
const signer = createSigner()
const feed = { user: signer.address, name: 'files' }

try {
  console.log(`Storing ${paths.length} files in ${name}, hashing with ${hashBackend()}`)
  const first = await openStore({ name })
  const writer = new TimelineWriter<Added>({ store: first, feed, signer })
  for (const path of paths) {
    await writer.addChapter({ content: { path, reference: await putBlob(first, createReadStream(path)) } })
  }
  await first.close()

  console.log(`Reopened, with no key. The timeline of ${signer.address}:`)
  const store = await openStore({ name })
  for await (const { content } of new TimelineReader<Added>({ store, feed }).createForwardIterator()) {
    const bytes = await getBlob(store, content.reference)
    if (!(await readFile(content.path)).equals(bytes)) throw new Error(`${content.path} came back changed.`)
    console.log(`  ${content.reference}  ${content.path}, ${bytes.length} bytes, identical`)
  }
  const { checked, problems } = await verifyStore(store)
  console.log(`Checked ${checked} chunks against their hashes and signatures: ${problems.length} problems`)
  await store.close()
} finally {
  await rm(name, { recursive: true })
}
