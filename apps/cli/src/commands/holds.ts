import { SkepError } from '@skep/errors'
import { type Command, command } from '../command.js'
import { printable } from '../context.js'
import { debtsOf, describeDebts } from '../debts.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'holds',
    args: '[NAME]',
    summary: 'List the holds, which keep data in the store',
    details: 'Without a NAME, it also says on standard error what is kept for remotes that have yet to get it.',
    async run(context, [parent]) {
      const store = await context.store()
      for (const hold of await store.holds.list(parent)) {
        await context.print(`${formatBytes(hold.bytes).padStart(9)}  ${printable(hold.name)}`, hold)
      }
      if (parent === undefined) for (const line of describeDebts(await debtsOf(store))) context.note(line)
    },
  }),
  command({
    name: 'holds drop',
    args: 'NAME',
    summary: 'Let go of a hold and those below it, so that their data can be collected',
    async run(context, [name = '']) {
      if (await (await context.store()).holds.drop(name)) return context.print(undefined, { dropped: name })
      throw new SkepError('NOT_FOUND', `There is no hold "${name}".`, { fix: 'See "skep holds".' })
    },
  }),
]
