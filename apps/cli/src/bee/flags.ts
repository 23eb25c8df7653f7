/** The flags by which commands reach a Bee node. */
import type { BeeRemote } from '@skep/bee'
import { SkepError } from '@skep/errors'
import type { FlagValues } from '../command.js'
import type { Context } from '../context.js'
import { KEY_FLAGS, loadSigner } from '../keys.js'

export const BEE_FLAGS = {
  bee: { value: 'URL', help: 'The API of a Bee node, such as http://localhost:1633' },
} as const

const PAYING_FLAGS = {
  batch: { value: 'ID', help: 'The postage batch that pays. See "skep stamps list --bee URL"' },
  'own-key': { help: "Stamp here with your own key, which must own the batch, and not with the node's" },
  overwrite: { help: 'Let a mutable batch that is full evict its oldest chunks from Swarm' },
} as const

/** For commands that send to it. */
export const BATCH_FLAGS: typeof PAYING_FLAGS & typeof KEY_FLAGS = { ...PAYING_FLAGS, ...KEY_FLAGS }

/** The node at `url` as a remote. Without `--batch` it only reads, so connect it with `push: 'none'`. */
export async function openBee(
  context: Context,
  url: string,
  flags: FlagValues<typeof BATCH_FLAGS> = {},
): Promise<BeeRemote> {
  const { BeeRemote } = await import('@skep/bee')
  const { batch, overwrite } = flags
  if (!flags['own-key']) return new BeeRemote({ url, batch, overwrite })
  if (batch === undefined) throw new SkepError('USAGE', '--own-key needs a batch.', { fix: 'Give --batch ID.' })
  return new BeeRemote({
    url,
    batch,
    overwrite,
    signer: await loadSigner(context, flags.bzzaccount),
    store: await context.store(),
  })
}

/** Runs `task` while the store asks the node at `url`, if there is one, for what it lacks. Nothing is sent to it. */
export async function readingFromBee<T>(context: Context, url: string | undefined, task: () => Promise<T>): Promise<T> {
  if (url === undefined) return task()
  const link = (await context.store()).connect(await openBee(context, url), { push: 'none' })
  try {
    return await task()
  } finally {
    await link.close()
  }
}
