/** One document grows by single edits, pushed in tens. At each size it is opened beside automerge-repo's copy. */
import { cpSync, readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import * as Automerge from '@automerge/automerge'
import { type AutomergeUrl, Repo } from '@automerge/automerge-repo'
import { NodeFSStorageAdapter } from '@automerge/automerge-repo-storage-nodefs'
import { inTurns, report, seconds, withFolder } from '@skep/bench'
import { DocReader, DocWriter } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'

type Content = { cells: Record<string, number> }

const SIZES = [1000, 10_000, 100_000]
const EDITS_PER_PUSH = 10
const signer = createSigner()
const feed = { user: signer.address, name: 'bench' }

function edit({ cells }: Content, i: number): void {
  cells[`cell${(i * 7) % 20}`] = Math.imul(i, 2654435761) >>> 12
}

function wallTime(): number {
  return performance.now()
}

/** Other work on the machine disturbs this less, but it leaves out waiting for the disk. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

async function openSkep(name: string, last: number, now = wallTime): Promise<number> {
  const start = now()
  const store = await openStore({ name })
  const doc = await DocWriter.load<Content>({ store, signer, feed })
  const elapsed = now() - start
  check(doc.value, last)
  await store.close()
  Automerge.free(doc.value)
  return elapsed
}

async function openStoreAlone(name: string): Promise<number> {
  const start = performance.now()
  const store = await openStore({ name })
  const elapsed = performance.now() - start
  await store.close()
  return elapsed
}

async function openRepo(folder: string, url: AutomergeUrl, last: number, now = wallTime): Promise<number> {
  const start = now()
  const repo = new Repo({ storage: new NodeFSStorageAdapter(folder) })
  const doc = (await repo.find<Content>(url)).doc()
  const elapsed = now() - start
  check(doc, last)
  await repo.shutdown()
  return elapsed
}

function check({ cells }: Content, last: number): void {
  const expected: Content = { cells: {} }
  edit(expected, last)
  if (Object.entries(expected.cells).some(([key, value]) => cells[key] !== value))
    throw new Error('An edit is missing.')
}

/** A device that has none of the document checks every change in it. */
async function openElsewhere(origin: Store, doc: DocWriter<Content>, size: number): Promise<void> {
  const [store, remote] = [await openStore(), origin.asRemote()]
  store.connect(remote)
  const reader = new DocReader<Content>({ store, feed })
  report('first opening on another device', 1000 * (await seconds(() => reader.pull())), 'ms')
  check(reader.value, size - 1)
  report(`  chunks fetched, with ${doc.length} records in the feed`, (await store.stats()).chunks, 'chunks')
  const pullOne = async (): Promise<number> => {
    doc.change((d) => Object.assign(d.cells, { live: doc.length }))
    await doc.push()
    return seconds(() => reader.pull())
  }
  report('  then pulling one edit', 1000 * (await inTurns(5, { pullOne })).pullOne, 'ms')
  await store.close()
}

function folderSize(folder: string): number {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0)
}

await withFolder(async (folder) => {
  const [name, unclosed] = [join(folder, 'skep'), join(folder, 'unclosed')]
  let done = 0
  let smallest: number | undefined
  for (const size of SIZES) {
    console.log(`${size.toLocaleString('en')} edits`)
    let store = await openStore({ name })
    let doc = await DocWriter.init<Content>({ store, signer, feed, doc: { cells: {} } })
    while (done < size) {
      doc.change((d) => edit(d, done))
      if (++done % EDITS_PER_PUSH === 0) await doc.push()
    }
    await store.collect()
    await store.close()
    const perEdit = folderSize(name) / size
    smallest ??= perEdit
    rmSync(unclosed, { recursive: true, force: true })
    cpSync(name, unclosed, { recursive: true })
    store = await openStore({ name })
    await (await DocWriter.load({ store, signer, feed })).close()
    await store.close()

    // The peer gets its best case: the same history as one compacted file.
    const repoFolder = join(folder, `repo-${size}`)
    const repo = new Repo({ storage: new NodeFSStorageAdapter(repoFolder) })
    const { url } = repo.import(Automerge.save(doc.value))
    await repo.flush()
    await repo.shutdown()

    const times = await inTurns(size < 100_000 ? 11 : 3, {
      skep: () => openSkep(name, size - 1),
      skepCpu: () => openSkep(name, size - 1, cpuTime),
      repoCpu: () => openRepo(repoFolder, url, size - 1, cpuTime),
      store: () => openStoreAlone(name),
      unclosed: () => openSkep(unclosed, size - 1),
      repo: () => openRepo(repoFolder, url, size - 1),
    })
    report('opening in automerge-repo', times.repo, 'ms')
    report('opening in Skep', times.skep, 'ms')
    report('  opening its store alone', times.store, 'ms')
    report('  Skep / automerge-repo', times.skep / times.repo, '×', { atMost: 1 })
    report('  the same in CPU time', times.skepCpu / times.repoCpu, '×')
    report('opening in Skep, if the document was never closed', times.unclosed, 'ms')
    report('disk use in automerge-repo', folderSize(repoFolder) / size, 'B/edit')
    report('disk use in Skep', perEdit, 'B/edit')
    report('  relative to that at 1,000 edits', perEdit / smallest, '×', { atMost: 1.25 })

    store = await openStore({ name: unclosed })
    doc = await DocWriter.load<Content>({ store, signer, feed })
    await openElsewhere(store, doc, size)
    await store.close()
  }
})
