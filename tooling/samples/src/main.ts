/** Writes the sample of the release that is named on the command line. */
import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { epochValidator } from '@skep/feeds/epoch'
import { exportArchive, openStore, type StoreOptions, withPassword } from '@skep/store'
import { SAMPLES } from './index.js'
import { PASSWORD, SECRET, type Written } from './sample.js'

const [version] = process.argv.slice(2)
if (version === undefined) {
  console.error('Usage: pnpm --filter @skep/samples start VERSION')
  process.exit(2)
}
const folder = fileURLToPath(new URL(`../releases/${version}`, import.meta.url))
// Fails if that release has its sample already.
await mkdir(folder)

const contents = {
  plain: await writeStore('plain', {}),
  encrypted: await writeStore('encrypted', { encryption: withPassword(PASSWORD) }, SECRET),
}
await writeFile(join(folder, 'contents.json'), `${JSON.stringify(contents)}\n`)

async function writeStore(kind: string, options: StoreOptions, secret?: string): Promise<Record<string, Written>> {
  const name = await mkdtemp(join(tmpdir(), 'skep-sample-'))
  const store = await openStore({ ...options, name, validators: [epochValidator] })
  const written: Record<string, Written> = {}
  for (const [what, sample] of Object.entries(SAMPLES)) {
    // The first structures end up in LevelDB's tables, later ones in its log, and the last write in the journal.
    if (what === 'site') await store.collect({ keep: Number.MAX_SAFE_INTEGER })
    written[what] = await sample.write({ store, secret })
  }
  // Copied while it is open, as a crash would leave it, but for LevelDB's lock and diagnostics.
  await cp(name, join(folder, kind), { recursive: true, filter: (path) => !/^LO(CK|G)/.test(basename(path)) })
  if (kind === 'plain') await writeFile(join(folder, 'plain.skep'), exportArchive(store, { private: true }))
  await store.close()
  await rm(name, { recursive: true })
  return written
}
