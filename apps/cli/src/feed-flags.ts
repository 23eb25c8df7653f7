/** The flags by which commands name a structure. */
import type { FeedParams } from '@skep/feeds'
import type { FlagValues } from './command.js'
import type { Context } from './context.js'
import { readSecret } from './credentials.js'
import { KEY_FLAGS, loadSigner } from './keys.js'

export const WRITER_FLAGS: typeof KEY_FLAGS & { secret: { value: string; help: string } } = {
  ...KEY_FLAGS,
  secret: { value: 'FILE', help: 'A file with the 64 hex digits that make it private' },
}

export const READER_FLAGS: typeof WRITER_FLAGS & { user: { value: string; help: string } } = {
  user: { value: 'ADDRESS', help: "Whose it is. Default: your own key's address" },
  ...WRITER_FLAGS,
}

export async function namedFeed(
  context: Context,
  name: string,
  flags: FlagValues<typeof READER_FLAGS>,
): Promise<{ feed: FeedParams; secret: Uint8Array | undefined }> {
  const user = flags.user ?? (await loadSigner(context, flags.bzzaccount)).address
  return { feed: { user, name }, secret: await readSecret(context, flags.secret) }
}
