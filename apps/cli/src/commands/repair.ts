import { SkepError } from '@skep/errors'
import { type RepairReport, repairStore, type Store } from '@skep/store'
import { filter, firstValueFrom } from 'rxjs'
import { type Command, command, type FlagValues, type GLOBAL_FLAGS } from '../command.js'
import { type Context, printable } from '../context.js'
import { storeOptions } from '../open-store.js'

export const commands: Command[] = [
  command({
    name: 'repair',
    summary: 'Mend a damaged store, and say what is lost',
    details:
      'It rebuilds the index from what is intact, and keeps the damaged files in the folder "damaged". Stop the node first. The exit code is 1 if anything is, or may be, lost.',
    flags: {
      peer: { value: 'ADDRESS', multiple: true, help: 'A node to fetch missing chunks from' },
      bee: { value: 'URL', multiple: true, help: 'A Bee node to fetch missing chunks from' },
      'accept-loss': { help: 'Let writers go on without asking a peer for writes that may be lost' },
    },
    async run(context, _, flags) {
      if (context.invocation.served) {
        throw new SkepError('STORAGE_LOCKED', `A node or a mount has the folder ${context.datadir} open.`, {
          fix: 'Stop it, then repair.',
        })
      }
      const bees = flags.bee ?? []
      const { BeeRemote } = await import('@skep/bee')
      const report = await repairStore({
        ...(await storeOptions(context, (flags as FlagValues<typeof GLOBAL_FLAGS>)['store-password'])),
        remotes: bees.map((url) => new BeeRemote({ url })),
        connect: (store) => Promise.all((flags.peer ?? []).map((address) => reach(context, store, address))),
        acceptLoss: flags['accept-loss'],
        signal: context.signal,
      })
      await context.print(describe(report).map(printable).join('\n'), report)
      if (report.lost.length > 0)
        context.note('To get them back, repair again with --peer, import a backup, or store the same content again.')
      if (report.unsure.length > 0)
        context.note('Their writers will ask a peer first. If no one has their latest writes, use --accept-loss.')
      return report.lost.length > 0 || !report.complete ? 1 : 0
    },
  }),
]

/** A peer that cannot be reached does not stop the repair, which can be run again. */
async function reach(context: Context, store: Store, address: string): Promise<void> {
  const { connect } = await import('@skep/network')
  const { status } = connect(store, address, { push: 'none' })
  const { error } = await firstValueFrom(status.pipe(filter(({ state }) => state !== 'connecting')))
  if (error !== undefined) context.note(`Going on without ${address}. ${error.message}`)
}

function describe({ files, keptIn, checked, fetched, lost, complete, unsure }: RepairReport): string[] {
  const count = new Set(lost.flatMap(({ addresses }) => addresses)).size
  return [
    ...files.map(({ file, problem }) => `${file} was ${problem}`),
    ...(keptIn === undefined ? [] : [`The old files are in ${keptIn}`]),
    ...lost.map(({ hold, addresses }) => `${hold} has lost ${addresses.length} of its chunks`),
    ...(complete ? [] : ['Some writes may be lost without a trace']),
    ...unsure.map((hold) => `${hold} may have lost its latest writes`),
    `${checked} chunks checked, ${fetched} fetched, ${count === 0 ? 'none' : count} lost`,
  ]
}
