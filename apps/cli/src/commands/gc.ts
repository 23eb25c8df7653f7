import { SkepError } from '@skep/errors'
import { resolveName } from '../api/connect.js'
import { ENS_FLAGS } from '../api/flags.js'
import { type Command, command, parseSize, usageError } from '../command.js'
import { debtsOf, describeDebts } from '../debts.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'gc',
    summary: 'Free the space of data that nothing holds',
    details:
      'What was stored here stays until it is dropped. Pinned data, and data that a remote is owed, always stays.',
    flags: {
      drop: { value: 'REFERENCE', multiple: true, help: 'First let go of something that "skep up" stored' },
      keep: {
        value: 'SIZE',
        help: 'How much of the cache to keep, such as 500MB, most recently used first. Default: 0',
      },
      ...ENS_FLAGS,
    },
    async run(context, _, flags) {
      const keep = parseSize('--keep', flags.keep)
      const [{ blobHold }, { manifestHold, parseBzzUrl }] = await Promise.all([
        import('@skep/blobs'),
        import('@skep/manifest'),
      ])
      const store = await context.store()
      const holds: string[] = []
      for (const text of flags.drop ?? []) {
        const { reference, path } = parseBzzUrl(await resolveName(context, text, flags))
        if (path !== '') throw usageError('Only a whole reference can be dropped, not a path in it.', 'gc')
        const found = await Promise.all([blobHold, manifestHold].map((holdOf) => store.holds.get(holdOf(reference))))
        if (!found.some(Boolean))
          throw new SkepError('NOT_FOUND', `${reference.slice(0, 64)} was not stored here.`, {
            fix: 'See "skep holds".',
          })
        holds.push(...found.flatMap((hold) => hold?.name ?? []))
      }
      for (const hold of holds) await store.holds.drop(hold)
      const freed = await store.collect({ keep })
      const owed = (await debtsOf(store)).filter(({ releasedBytes }) => releasedBytes > 0)
      const lines = [`Freed ${formatBytes(freed.bytes)} in ${freed.chunks} chunks.`, ...describeDebts(owed)]
      await context.print(lines.join('\n'), { ...freed, ...(owed.length > 0 && { owed }) })
    },
  }),
]
