import { openManifest } from '@skep/manifest'
import type { Context } from '../context.js'

/** Says so if a browser would get no page at the address of a site's version. */
export async function noteMissingIndex(context: Context, root: string): Promise<void> {
  const reading = { signal: context.signal }
  const manifest = await openManifest(await context.store(), root, reading)
  const { index = 'index.html' } = await manifest.documents(reading)
  if ((await manifest.get(index, reading)) !== undefined) return
  context.note(
    `The site has no ${index}, so its address shows no page. Its files are served at their paths below that.`,
  )
  context.note('To give it a first page, add that file, or name another with --defaultpath.')
}
