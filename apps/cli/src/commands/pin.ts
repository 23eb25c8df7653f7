import type { Pin } from '@skep/manifest'
import { withNames } from '../api/commands.js'
import { type Command, command, usageError } from '../command.js'
import type { Context } from '../context.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'pin',
    args: 'REFERENCE',
    summary: 'Fetch all of a file or a folder, and keep it',
    details: 'Pins are counted: each needs its own "skep pin remove".',
    flags: { raw: { help: "Pin only the bytes at the reference, even if they are a manifest's" } },
    async run(context, [text = ''], flags) {
      const [{ parseBzzUrl, pin }, { isMeantAsRaw }] = await Promise.all([
        import('@skep/manifest'),
        import('../files/destination.js'),
      ])
      const [url, store] = [parseBzzUrl(text), await context.store()]
      if (url.path !== '') throw usageError('Only a whole reference can be pinned, not a path in it.', 'pin')
      const raw = flags.raw ?? (await isMeantAsRaw(store, url))
      const pinned = await pin(store, url.reference, { raw, signal: context.signal })
      await store.flush()
      await show(context, pinned)
    },
  }),
  command({
    name: 'pin list',
    summary: 'List the pins, with their counts and sizes',
    async run(context) {
      const { listPins } = await import('@skep/manifest')
      for (const pinned of await listPins(await context.store())) await show(context, pinned)
    },
  }),
  command({
    name: 'pin remove',
    args: 'REFERENCE',
    summary: 'Take off a pin, and print how many are left',
    flags: { all: { help: 'Take off all its pins' } },
    async run(context, [text = ''], flags) {
      const { parseBzzUrl, unpin } = await import('@skep/manifest')
      const { reference } = parseBzzUrl(text)
      const count = await unpin(await context.store(), reference, flags)
      await context.print(String(count), { reference, count })
    },
  }),
].map((each) => withNames(each))

function show(context: Context, pin: Pin): Promise<void> {
  return context.print(
    `${pin.reference}  ${pin.count}×  ${formatBytes(pin.bytes)}  ${pin.raw ? 'raw' : 'manifest'}`,
    pin,
  )
}
