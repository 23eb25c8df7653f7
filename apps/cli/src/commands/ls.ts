import { SkepError } from '@skep/errors'
import type { Entry } from '@skep/manifest'
import { withApi, withNames } from '../api/commands.js'
import { type Command, command } from '../command.js'
import { type Context, printable } from '../context.js'
import { ACCESS_FLAGS } from '../files/flags.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'ls',
    args: 'URL [PREFIX]',
    summary: 'List the files in a manifest',
    details: "PREFIX, or the URL's path, is a folder or the beginning of a path.",
    flags: { recursive: { short: 'r', help: 'List what is in the folders too' }, ...ACCESS_FLAGS },
    async run(context, [url = '', given = ''], flags) {
      const [{ findManifest }, { withSizes }] = await Promise.all([
        import('../files/destination.js'),
        import('@skep/manifest/internal'),
      ])
      const options = { signal: context.signal }
      const { manifest, path } = await findManifest(context, url, flags)
      const start = (path && given ? `${path.replace(/\/$/, '')}/${given}` : path + given).replace(/^\/+/, '')
      const prefix = start !== '' && (await manifest.hasPrefix(`${start}/`, options)) ? `${start}/` : start
      if (prefix !== '' && !(await manifest.hasPrefix(prefix, options)))
        throw new SkepError('NOT_FOUND', `No path in the manifest begins with "${prefix}".`)

      const listing = flags.recursive ? undefined : await manifest.list(prefix, options)
      for (const folder of listing?.prefixes ?? []) await show(context, { type: 'directory', path: folder, size: 0 })
      for await (const entry of withSizes(manifest.store, listing?.entries ?? manifest.walk(prefix, options), options))
        await show(context, entry.type === 'directory' ? { ...entry, path: entry.path.slice(0, -1) } : entry)
    },
  }),
].map((each) => withApi(withNames(each)))

function show(context: Context, entry: Entry & { size: number }): Promise<void> {
  const [reference, size, type] =
    entry.type === 'directory'
      ? ['', '', 'folder']
      : [entry.reference, formatBytes(entry.size), entry.type === 'symlink' ? 'link' : (entry.contentType ?? '')]
  const columns = [
    reference.padEnd(64),
    size.padStart(9),
    type.replace(/;.*/s, '').padEnd(24),
    entry.path || '(default)',
  ]
  return context.print(printable(columns.join('  ')), entry)
}
