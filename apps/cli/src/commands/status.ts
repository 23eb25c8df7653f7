import { type Command, command } from '../command.js'
import { runningDaemon } from '../daemon/running.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'status',
    summary: 'Show the state of the running node',
    flags: { wait: { help: 'First wait until its peers have safely stored all that was written here' } },
    async run(context, _, flags) {
      const { node, store, http } = runningDaemon(context)
      if (flags.wait) await node.flushed({ signal: context.signal })
      const { peers, unreachable, ...status } = node.status()
      const [stats, synced] = await Promise.all([store.stats(), store.outbox.isSent()])
      const members = peers.filter(({ role }) => role === 'member').length
      const counts = { members, clients: peers.length - members, unreachable: unreachable.length }
      const rows = [
        ['Peer id', status.id],
        ['Overlay', status.overlay],
        ['Mode', status.light ? 'light' : status.mode === 'overlay' ? `overlay, depth ${status.depth}` : status.mode],
        ['HTTP', http],
        ...status.addresses.map((address) => ['Address', address]),
        ['Peers', `members ${counts.members}, clients ${counts.clients}, unreachable ${counts.unreachable}`],
        [
          'Store',
          `${formatBytes(stats.bytes)} in ${stats.chunks} chunks, ${formatBytes(stats.cachedBytes)} of it cache`,
        ],
        ['Outbox', synced ? 'empty' : 'has writes that no peer has yet'],
        ['Traffic', `in ${formatBytes(status.received)}, out ${formatBytes(status.sent)}`],
      ]
      const text = rows.map(([label, value]) => `${label?.padEnd(8)} ${value}`).join('\n')
      await context.print(text, { ...status, http, peers: counts, store: stats, synced })
    },
  }),
]
