/** Prints the tables of bundle sizes in docs/browsers.md. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { BROWSER_PACKAGES, installLibraries, measureBundle } from './bundles.js'

const use = (name: string, names: string): string => `export { ${names} } from '@skep/${name}';`
const BASE = use('store', 'openStore') + use('secp256k1', 'createSigner')
const TIMELINE = use('timeline', 'TimelineReader, TimelineWriter')

const APPS = {
  'Store and signer': BASE,
  'with a timeline': BASE + TIMELINE,
  'with a channel': BASE + use('channels', 'ChannelManager'),
  'with a version map': BASE + use('version-map', 'VersionMapWriter'),
  'with a document': BASE + use('doc-sync', 'DocSynchronizer'),
  'with a timeline and a Bee node': BASE + TIMELINE + use('bee', 'BeeRemote'),
  'with a timeline and a Skep node': BASE + TIMELINE + use('network', 'connect'),
}

const project = installLibraries(mkdtempSync(join(tmpdir(), 'skep-sizes-')))
const kilobytes = (bytes: number): string => (bytes === 0 ? '' : (bytes / 1000).toFixed(1))

async function printTable(heading: string, rows: [name: string, source: string][]): Promise<void> {
  console.log(`| ${heading} | At once, KB | On demand, KB |\n| --- | --: | --: |`)
  for (const [name, source] of rows) {
    const { eager, lazy } = await measureBundle(source, project)
    console.log(`| ${name} | ${kilobytes(eager)} | ${kilobytes(lazy)} |`)
  }
  console.log()
}

try {
  await printTable('App', Object.entries(APPS))
  const entries = BROWSER_PACKAGES.flatMap((library) => library.entries)
  await printTable(
    'All exports of',
    entries.map((entry) => [`\`${entry}\``, `export * from '${entry}'`]),
  )
} finally {
  rmSync(project, { recursive: true })
}
