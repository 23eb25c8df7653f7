import { SkepError } from '@skep/errors'
import type { FileAttributes, Manifest } from '@skep/manifest'
import { onGateway, withApi, withNames } from '../api/commands.js'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'

const FILE_DETAILS = 'FILE is the reference of bare content, or of a manifest with one file, as "skep up" prints it.'

export const commands: Command[] = [
  command({
    name: 'manifest add',
    args: 'MANIFEST PATH FILE [CONTENT-TYPE]',
    summary: 'Add a file to a manifest, and print the new root',
    details: FILE_DETAILS,
    run: (context, [root = '', given = '', reference = '', type]) =>
      edit(context, root, given, async (manifest, path) => {
        if (path.split('/').some((name) => /^\.{0,2}$/.test(name)) && !(path === '' && manifest.format === 'swarm-0.5'))
          throw usageError(`${JSON.stringify(given)} is not the path of a file.`, 'manifest add')
        if ((await manifest.get(path)) !== undefined || (path !== '' && (await manifest.hasPrefix(`${path}/`))))
          throw new SkepError('ALREADY_EXISTS', `The manifest has "${path}" already.`, {
            fix: 'See "skep manifest update".',
          })
        const { contentTypeOf } = await import('@skep/manifest')
        const file = await findFile(context, reference)
        await manifest.add(path, {
          ...file,
          contentType: type ?? contentTypeOf(path, manifest.format) ?? file.contentType,
        })
      }),
  }),
  command({
    name: 'manifest update',
    args: 'MANIFEST PATH FILE [CONTENT-TYPE]',
    summary: 'Replace a file in a manifest, and print the new root',
    details: FILE_DETAILS,
    run: (context, [root = '', given = '', reference = '', type]) =>
      edit(context, root, given, async (manifest, path) => {
        const [old, fallback] = [await manifest.get(path), await manifest.get('')]
        const { contentType: _, ...file } = await findFile(context, reference)
        await manifest.update(path, {
          type: 'file',
          mtime: undefined,
          ...file,
          ...(type !== undefined && { contentType: type }),
        })
        // Swarm 0.5's default entry is a copy, which Swarm's own command keeps up to date too.
        if (old?.type === 'file' && fallback?.type === 'file' && old.reference === fallback.reference)
          await manifest.setDocuments({ index: path })
      }),
  }),
  command({
    name: 'manifest remove',
    args: 'MANIFEST PATH',
    summary: 'Remove a file from a manifest, and print the new root',
    details: 'A PATH that ends in / removes a folder with all that is in it.',
    run: (context, [root = '', given = '']) =>
      edit(context, root, given, async (manifest, path) => {
        if (await (path.endsWith('/') ? manifest.removeAll(path) : manifest.remove(path))) return
        const fix = (await manifest.hasPrefix(`${path}/`))
          ? 'To remove the folder, end its path with /.'
          : 'See "skep ls".'
        throw new SkepError('NOT_FOUND', `The manifest has no entry "${path}".`, { fix })
      }),
  }),
].map((each) => withApi(withNames(each, ['MANIFEST', 'FILE'])))

async function edit(
  context: Context,
  root: string,
  path: string,
  change: (manifest: Manifest, path: string) => Promise<void>,
): Promise<void> {
  const [{ buildManifest }, { findManifest, holdWhole }] = await Promise.all([
    import('@skep/manifest'),
    import('../files/destination.js'),
  ])
  const [store, source] = [await context.store(), await findManifest(context, root, {})]
  if (source.path !== '') throw usageError('Give the path apart from the reference of the manifest.', 'manifest')
  const reference = await buildManifest(store, { from: source.reference, signal: context.signal }, (manifest) =>
    change(manifest, path.replace(/^(\.?\/)+/, '')),
  )
  await (onGateway(context)?.sendManifest(reference) ?? holdWhole(store, reference))
  await store.flush()
  await context.print(reference, { reference })
}

async function findFile(context: Context, url: string): Promise<FileAttributes & { reference: string }> {
  const [{ getBlobSize }, { findDestination, firstFiles }] = await Promise.all([
    import('@skep/blobs'),
    import('../files/destination.js'),
  ])
  const { signal } = context
  const { reference, manifest, path } = await findDestination(context, url, {})
  const files = manifest && (path === '' ? await firstFiles(manifest, signal) : [await manifest.get(path, { signal })])
  const [file] = files ?? [{ type: 'file' as const, reference }]
  if (file === undefined || file.type === 'directory' || (files?.length ?? 1) > 1)
    throw usageError('FILE must stand for exactly one file. Name one in a folder as bzz:/REFERENCE/PATH.', 'manifest')
  return { ...file, size: await getBlobSize(await context.store(), file.reference, { signal }) }
}
