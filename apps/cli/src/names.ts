/** A structure is stored under a hash of its name, so the command notes the names that it has used, for `list`. */
import { Catalogue } from '@skep/structure/internal'
import { type Command, command } from './command.js'
import { type Context, printable } from './context.js'
import { loadSigner } from './keys.js'
import { spaceOf } from './spaces/session.js'

export type Kind = 'timeline' | 'list' | 'doc' | 'versions'

type Row = [name: string, user: string, isPrivate: boolean, format: string]

/** Call it for a structure that was written, or was found to have something. */
export async function noteName(
  context: Context,
  kind: Kind,
  name: string,
  flags: { user?: string; bzzaccount?: string; secret?: string; format?: string },
): Promise<void> {
  if (spaceOf(context)) return
  const [{ parseUser }, { createHash }] = await Promise.all([import('@skep/secp256k1'), import('node:crypto')])
  const user = parseUser(flags.user ?? (await loadSigner(context, flags.bzzaccount)).address)
  const row: Row = [name, user, flags.secret !== undefined, flags.format ?? 'bee']
  const [names, key] = [await namesOf(context, kind), createHash('sha256').update(JSON.stringify(row)).digest('hex')]
  if ((await names.get(key)) === undefined) await names.update(key, () => row)
}

export async function printNames(context: Context, kind: Kind, plural: string): Promise<void> {
  const rows: Row[] = []
  for await (const [, row] of (await namesOf(context, kind)).list()) rows.push(row)
  for (const [name, user, isPrivate, format] of rows.sort((a, b) => String(a).localeCompare(String(b), 'en'))) {
    const marks = [isPrivate ? '(private)' : '', format === 'bee' ? '' : `(${format})`]
    const line = [user, printable(name), ...marks.filter(Boolean)].join('  ')
    await context.print(line, { name, user, private: isPrivate, format })
  }
  if (rows.length === 0) context.note(`No ${plural} have been written or read by this command here.`)
}

export function listCommand(kind: Kind, plural: string): Command {
  return command({
    name: `${kind} list`,
    summary: `List the ${plural} that were written or read here`,
    details:
      'The store has only a hash of each name. So one that an app wrote, or that came from a peer, is listed once you have read it.',
    run: (context) => printNames(context, kind, plural),
  })
}

async function namesOf(context: Context, kind: Kind): Promise<Catalogue<Row>> {
  return new Catalogue(await context.store(), `skep/command/${kind}`)
}
