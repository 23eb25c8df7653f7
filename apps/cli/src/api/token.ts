import type { Context } from '../context.js'
import { readPassword } from '../input.js'

/** A token comes from a file, since a command line shows in the list of processes. */
export async function readToken(context: Context, path: string | undefined): Promise<string | undefined> {
  return path === undefined ? undefined : (await readPassword(context, path)).trim()
}
