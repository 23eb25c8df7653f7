import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { report, seconds, withFolder } from '@skep/bench'
import { addFolder, readFolder, writeFolder } from '@skep/fs/node'
import { openManifest } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { addWithHelia } from './helia.js'

const FILES = 10_000
const PACKAGES = join(import.meta.dirname, '../../../../../node_modules/.pnpm')

/** A real folder: this workspace's installed packages, in order of name, until there are enough files. */
function copyPackages(target: string): string[] {
  const files: string[] = []
  for (const name of readdirSync(PACKAGES).sort()) {
    const own = join(PACKAGES, name, 'node_modules', name.replace(/(?<=.)@.*/, '').replace('+', '/'))
    if (files.length > FILES) break
    if (!existsSync(own)) continue
    const found = readdirSync(own, { recursive: true, withFileTypes: true }).filter((item) => item.isFile())
    // Packages that are one large program would make this a measure of hashing, which has its own suite.
    if (found.some((item) => statSync(join(item.parentPath, item.name)).size > 5e6)) continue
    cpSync(own, join(target, name), { recursive: true, verbatimSymlinks: true })
    files.push(...found.map((item) => join(item.parentPath, item.name).replace(own, join(target, name))))
  }
  return files
}

async function addWithSkep(source: string, name: string): Promise<number> {
  const store = await openStore({ name })
  return seconds(() => addFolder(store, source).then(() => store.close()))
}

/** One run each: at seconds apiece they are steady enough. The CPU time shows whether the machine was busy. */
function measure(name: string, add: (folder: string) => Promise<number>): Promise<number> {
  return withFolder(async (folder) => {
    const before = process.cpuUsage()
    const time = await add(folder)
    const { user, system } = process.cpuUsage(before)
    report(`Add it: ${name}`, time, 's')
    report('  CPU time', (user + system) / 1e6, 's')
    return time
  })
}

async function publishTwice(source: string, edited: string, folder: string): Promise<void> {
  const store = await openStore({ name: join(folder, 'store') })
  const sites = new Sites({ store, signer: createSigner(), quota: Infinity })
  const url = await sites.createSite()
  const { root } = await sites.publish(url, readFolder(source))
  const copy = join(folder, 'copy')
  const download = await seconds(async () => writeFolder(await openManifest(store, root), copy))
  execFileSync('diff', ['-r', '--no-dereference', '--exclude=dat.json', source, copy])
  report('Download it, identical by diff -r', download, 's')

  appendFileSync(edited, '\n')
  const [since, { size }] = [await store.holds.position('site'), statSync(edited)]
  report('Publish it again after one edit', await seconds(() => sites.publish(url, readFolder(source))), 's')
  let written = 0
  for await (const { addresses } of store.holds.entries('site', { since })) written += addresses.length
  // At worst a node for each byte of the path; one more for the feed.
  const path = edited.length - source.length
  report(`  chunks written, for a file of ${size} bytes with a path of ${path}`, written, 'chunks', {
    atMost: Math.ceil(size / 4096) + path + 1,
  })
  report('  chunks in the site', (await store.stats()).chunks, 'chunks')
  await store.close()
}

function peakMemory(megabytes: number): Promise<number> {
  return withFolder(async (folder) => {
    for (let i = 0; i < megabytes * 20; i++) {
      mkdirSync(join(folder, `in/${i % 100}`), { recursive: true })
      writeFileSync(join(folder, `in/${i % 100}/${i}`), randomBytes(50_000))
    }
    const program = [
      ...process.execArgv,
      join(import.meta.dirname, 'memory.ts'),
      join(folder, 'in'),
      join(folder, 'store'),
    ]
    return Number(execFileSync(process.execPath, program))
  })
}

if (process.env.SKEP_BENCH_LARGE) {
  const [small, large] = [await peakMemory(100), await peakMemory(2000)]
  report('Peak memory, adding a folder of 100 MB in 2,000 files', small, 'MB')
  report('Peak memory, adding a folder of 2 GB in 40,000 files', large, 'MB')
} else {
  await withFolder(async (source) => {
    const files = copyPackages(source)
    const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6
    console.log(`  A folder of ${files.length} files, ${megabytes.toFixed(0)} MB`)
    const skep = await measure('Skep', (folder) => addWithSkep(source, folder))
    const helia = [
      await measure("Helia's unixfs on blockstore-fs", (folder) => addWithHelia('files', source, folder)),
      await measure("Helia's unixfs on blockstore-level", (folder) => addWithHelia('level', source, folder)),
    ]
    report("Skep's speed over the faster of those", Math.min(...helia) / skep, '×', { atLeast: 1 })
    await withFolder((folder) => publishTwice(source, files[files.length >> 1] as string, folder))
  })
}
