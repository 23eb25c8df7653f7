/** The flags by which commands name a structure, and what goes with reading one. */
import type { FeedParams } from '@skep/feeds'
import { fromHex } from '@skep/hex'
import type { Observable } from 'rxjs'
import type { FlagValues } from './command.js'
import type { Context } from './context.js'
import { readText } from './input.js'
import { KEY_FLAGS, loadSigner } from './keys.js'

export const WRITER_FLAGS: typeof KEY_FLAGS & { secret: { value: string; help: string } } = {
  ...KEY_FLAGS,
  secret: { value: 'FILE', help: 'A file with the 64 hex digits that make it private' },
}

export const READER_FLAGS: typeof WRITER_FLAGS & { user: { value: string; help: string } } = {
  user: { value: 'ADDRESS', help: "Whose it is. Default: your own key's address" },
  ...WRITER_FLAGS,
}

/** A secret comes from a file, since a command line shows in the list of processes. */
export async function readSecret(context: Context, path: string | undefined): Promise<Uint8Array | undefined> {
  return path === undefined
    ? undefined
    : fromHex(await readText(context, path), { name: `The secret in ${path}`, length: 32 })
}

export async function namedFeed(
  context: Context,
  name: string,
  flags: FlagValues<typeof READER_FLAGS>,
): Promise<{ feed: FeedParams; secret: Uint8Array | undefined }> {
  const user = flags.user ?? (await loadSigner(context, flags.bzzaccount)).address
  return { feed: { user, name }, secret: await readSecret(context, flags.secret) }
}

/** Hands each value to `each`, in order, until the source ends or the user interrupts, which is no failure. */
export function follow<T>(context: Context, source: Observable<T>, each: (value: T) => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    let written: Promise<void> = Promise.resolve()
    // Waiting for a chunk does not keep a process alive by itself.
    const keepAlive = setInterval(() => {}, 2 ** 30)
    const end = (): void => {
      clearInterval(keepAlive)
      context.signal.removeEventListener('abort', end)
      queueMicrotask(() => subscription.unsubscribe())
      written.then(resolve, reject)
    }
    const subscription = source.subscribe({
      next(value) {
        written = written.then(() => each(value))
        written.catch(end)
      },
      error(error) {
        written = written.then(() => Promise.reject(error))
        end()
      },
      complete: end,
    })
    if (context.signal.aborted) end()
    else context.signal.addEventListener('abort', end)
  })
}
