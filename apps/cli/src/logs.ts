/** What the commands for lists and timelines have in common. */
import type { Signer } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import type { FlagValues } from './command.js'
import { type Context, printable } from './context.js'
import { hintOfFormat, locate, noteFound, type READ_FLAGS } from './erebos.js'
import { loadSigner } from './keys.js'
import { authorColumn, inSpace } from './spaces/with-space.js'

export type LogFlags = FlagValues<typeof READ_FLAGS>

type InSpace = NonNullable<ReturnType<typeof inSpace>>
type Located = Awaited<ReturnType<typeof locate>> & { store: Store }

export async function readerConfig(context: Context, name: string, flags: LogFlags): Promise<InSpace | Located> {
  return inSpace(context, name) ?? { ...(await locate(context, name, flags)), store: await context.store() }
}

export async function writerConfig(
  context: Context,
  name: string,
  flags: LogFlags,
): Promise<InSpace | (Located & { signer: Signer })> {
  const shared = inSpace(context, name)
  if (shared) return shared
  const signer = await loadSigner(context, flags.bzzaccount)
  return { ...(await locate(context, name, flags)), signer, store: await context.store() }
}

/** Prints up to `count` items, or says that there are none. */
export async function printItems<T>(
  context: Context,
  { kind, name, flags, count }: { kind: 'list' | 'timeline'; name: string; flags: LogFlags; count: number | undefined },
  items: AsyncIterable<T>,
  print: (context: Context, item: T) => Promise<void>,
): Promise<void> {
  let printed = 0
  for await (const item of items) {
    await print(context, item)
    if (++printed === count) break
  }
  const what = kind === 'list' ? 'entries' : 'chapters'
  if (printed > 0) await noteFound(context, kind, name, flags)
  else context.note(`No ${what} were found in the ${kind} "${name}". ${hintOfFormat(flags)}`.trim())
}

/** An item's place, its author if it is in a space, and its value as text or JSON. */
export function lineOf(context: Context, place: string | number, author: string | undefined, value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value ?? null)
  return `${place}  ${authorColumn(context, author)}${printable(text)}`
}
