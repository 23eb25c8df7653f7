import { SkepError } from '@skep/errors'
import type { Sites } from '@skep/sites'
import { resolveName } from '../api/connect.js'
import { ENS_FLAGS } from '../api/flags.js'
import { parseRedundancy, REDUNDANCY_FLAGS } from '../blob-flags.js'
import { type Command, command, type FlagValues, parseInteger } from '../command.js'
import { type Context, printable } from '../context.js'
import { FOLDER_FLAGS, PROGRESS_FLAGS } from '../files/flags.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'
import { showProgress } from '../progress.js'
import { spaceOf } from '../spaces/session.js'
import { authorColumn, withSpace } from '../spaces/with-space.js'
import { finishWriting, noteForks, notingProblems, printResolved, RESOLVE_SUMMARY } from '../structures.js'

const SITE_DETAILS = 'SITE is a bzz:// URL, an ENS name that ends in .eth, or else the name of one of your own sites.'
const SITE_FLAGS = { ...KEY_FLAGS, ...ENS_FLAGS } as const
const MARKS = { added: '+', changed: '~', removed: '-' }

export const commands: Command[] = [
  command({
    name: 'site publish',
    args: 'SITE FOLDER',
    summary: "Make a folder a site's next version, and print the site's URL",
    details: `${SITE_DETAILS} A new name makes a new site, whose URL then never changes.`,
    flags: {
      title: { value: 'TEXT', help: "The site's title" },
      description: { value: 'TEXT', help: "The site's description" },
      ...FOLDER_FLAGS,
      ...REDUNDANCY_FLAGS,
      ...PROGRESS_FLAGS,
      ...SITE_FLAGS,
    },
    async run(context, [site = '', path = ''], flags) {
      const [{ readFolder }, { prepareFolder }] = await Promise.all([
        import('@skep/fs/node'),
        import('../files/folder.js'),
      ])
      const redundancy = await parseRedundancy(flags.redundancy)
      const { folder, options } = await prepareFolder(context, path, flags)
      const { sites, url } = await openSite(context, site, flags, 'write')
      const progress = flags.progress ? showProgress(context, 'Stored') : undefined
      const version = await sites.publish(url, readFolder(folder, options), {
        title: flags.title,
        description: flags.description,
        index: options.index,
        error: options.error,
        redundancy,
        signal: context.signal,
        onProgress: progress?.update,
      })
      progress?.finish()
      await (await import('../files/index-page.js')).noteMissingIndex(context, version.root)
      await finishWriting(context, 'site', { forks: () => sites.forks(url) })
      await context.print(url, { url, ...version })
    },
  }),
  command({
    name: 'site read',
    args: 'SITE [PATH]',
    summary: 'Print a file of a site, or the names in one of its folders',
    details: SITE_DETAILS,
    flags: { checkpoint: { value: 'NAME', help: 'As it was at this checkpoint' }, ...SITE_FLAGS },
    async run(context, [site = '', path = ''], flags) {
      const { sites, url: base } = await openSite(context, site, flags, 'read')
      const url = base + path.split('/').filter(Boolean).map(encodeURIComponent).join('/')
      const options = { version: flags.checkpoint, signal: context.signal }
      if ((await sites.stat(url, options)).type === 'directory')
        for (const name of await sites.listFiles(url, options)) await context.print(printable(name), { name })
      else if (context.json)
        await context.print(undefined, { base64: await sites.readFile(url, { ...options, encoding: 'base64' }) })
      else await context.write(new Uint8Array(await sites.readFile(url, { ...options, encoding: 'binary' })))
    },
  }),
  command({
    name: 'site history',
    args: 'SITE',
    summary: "List a site's versions, and what each changed",
    details: `${SITE_DETAILS} Read an old version with "skep down --recursive ROOT".`,
    flags: { 'from-version': { value: 'N', help: 'The first version to list. Default: 0' }, ...SITE_FLAGS },
    async run(context, [site = ''], flags) {
      const from = parseInteger('--from-version', flags['from-version'])
      const { sites, url } = await openSite(context, site, flags, 'read')
      for (const entry of await sites.getHistory(url, { from, signal: context.signal })) {
        const heading = [
          entry.version,
          new Date(entry.timestamp).toISOString(),
          authorColumn(context, entry.author) + entry.root,
          ...entry.checkpoints,
        ].join('  ')
        const lines = [heading, ...entry.changes.map(({ type, path }) => `  ${MARKS[type]} ${path}`)]
        await context.print(lines.map(printable).join('\n'), entry)
      }
      await noteForks(context, 'site', { forks: () => sites.forks(url) })
    },
  }),
  command({
    name: 'site checkpoint',
    args: 'SITE NAME',
    summary: "Name a site's latest version, keep it for good, and print its root",
    details: SITE_DETAILS,
    flags: SITE_FLAGS,
    async run(context, [site = '', name = ''], flags) {
      const { sites, url } = await openSite(context, site, flags, 'write')
      const checkpoint = await sites.writeCheckpoint(url, name, { signal: context.signal })
      await finishWriting(context, 'site', { forks: () => sites.forks(url) })
      await context.print(checkpoint.root, checkpoint)
    },
  }),
  command({
    name: 'site resolve',
    args: 'SITE',
    summary: RESOLVE_SUMMARY,
    details: `${SITE_DETAILS} The history keeps the versions of every device, and the latest gets the files that each changed. Where several changed one file, this device's stays.`,
    flags: SITE_FLAGS,
    async run(context, [site = ''], flags) {
      const { sites, url } = await openSite(context, site, flags, 'write')
      await printResolved(context, await sites.resolveForks(url, { signal: context.signal }))
    },
  }),
  command({
    name: 'site list',
    summary: 'List the sites that are kept here',
    async run(context) {
      const sites = await openSites(context)
      for (const url of await sites.listSites()) {
        const info = await sites.getInfo(url, { local: !spaceOf(context), signal: context.signal })
        await context.print(printable(`${url}  version ${info.version}  ${info.title ?? ''}`.trimEnd()), info)
      }
    },
  }),
  upkeep('keep', 'Fetch a site, and keep it for use offline', (sites, url, signal) => sites.keepSite(url, { signal })),
  upkeep(
    'prune',
    'Let go of the files of versions that are neither the latest nor a checkpoint',
    (sites, url, signal) => sites.prune(url, { signal }),
  ),
  upkeep('drop', 'Let go of a site. Copies elsewhere stay', async (sites, url) => {
    if (!(await sites.listSites()).includes(url))
      throw new SkepError('NOT_FOUND', `The site ${url} is not kept here.`, { fix: 'See "skep site list".' })
    await sites.deleteSite(url)
  }),
].map(withSpace)

function upkeep(
  verb: string,
  summary: string,
  work: (sites: Sites, url: string, signal: AbortSignal) => Promise<void>,
): Command {
  return command({
    name: `site ${verb}`,
    args: 'SITE',
    summary,
    details: SITE_DETAILS,
    flags: SITE_FLAGS,
    async run(context, [site = ''], flags) {
      const { sites, url } = await openSite(context, site, flags, 'read')
      await work(sites, url, context.signal)
      await context.print(undefined, { url })
    },
  })
}

async function openSite(
  context: Context,
  site: string,
  flags: FlagValues<typeof SITE_FLAGS>,
  purpose: 'read' | 'write',
): Promise<{ sites: Sites; url: string }> {
  const { parseBzzUrl } = await import('@skep/manifest')
  if (/^(bzz:|(0x)?[0-9a-f]{64})|.\.eth$/i.test(site)) {
    const { reference } = parseBzzUrl(await resolveName(context, site, flags))
    return { sites: await openSites(context, purpose === 'read' ? undefined : flags), url: `bzz://${reference}/` }
  }
  const sites = await openSites(context, flags)
  return { sites, url: await sites.urlOf(site) }
}

/** The quota is for apps. Whoever runs the command decides about their own disk. */
async function openSites(context: Context, key?: { bzzaccount?: string }): Promise<Sites> {
  const { Sites } = await import('@skep/sites')
  const space = spaceOf(context)
  if (space) return notingProblems(context, new Sites({ space, quota: Infinity }))
  const signer = key && (await loadSigner(context, key.bzzaccount))
  return notingProblems(context, new Sites({ store: await context.store(), signer, quota: Infinity }))
}
