import { SkepError } from '@skep/errors'
import { type Command, command } from '../command.js'
import { debtsOf, nameOf } from '../debts.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'remotes',
    summary: 'List the remotes that this store has sent to, and what each is still owed',
    details: 'Data that a remote is owed stays in the store until it has been sent, even if it is dropped.',
    async run(context) {
      for (const debt of await debtsOf(await context.store())) {
        await context.print(`${formatBytes(debt.bytes).padStart(9)}  ${nameOf(debt)}`, debt)
      }
    },
  }),
  command({
    name: 'remotes forget',
    args: 'NAME',
    summary: 'Stop keeping data for a remote that will not come back',
    details: 'NAME is as "skep remotes" prints it. If the remote does come back, it is offered everything again.',
    async run(context, [name = '']) {
      const store = await context.store()
      const debts = (await debtsOf(store)).filter((debt) => [debt.id, nameOf(debt)].includes(name.trim()))
      if (debts.length === 0) {
        throw new SkepError('NOT_FOUND', `There is no remote ${JSON.stringify(name)}.`, { fix: 'See "skep remotes".' })
      }
      for (const { id, releasedBytes } of debts) {
        await store.outbox.forget(id)
        const text = releasedBytes > 0 ? `"skep gc" can free up to ${formatBytes(releasedBytes)}.` : undefined
        await context.print(text, { forgotten: id, releasedBytes })
      }
    },
  }),
]
