import { type Command, command } from '../command.js'
import { printable } from '../context.js'
import { runningDaemon } from '../daemon/running.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'peers',
    summary: "List the running node's peers, and the named ones that it cannot reach",
    async run(context) {
      const { peers, unreachable } = runningDaemon(context).node.status()
      for (const peer of peers) {
        const { id, role, pulling, bin, received, sent, address, error } = peer
        const state = pulling === 'history' ? `${role}, copying` : role
        const traffic = `in ${formatBytes(received)}, out ${formatBytes(sent)}`
        const columns = [id, state, `bin ${bin}`, traffic, address.replace(/\/p2p\/\w+$/, ''), error ?? '']
        await context.print(printable(columns.join('  ').trimEnd()), { connected: true, ...peer })
      }
      for (const peer of unreachable) {
        const text = `${peer.address}  ${peer.error ?? 'Connecting.'}`
        await context.print(printable(text), { connected: false, ...peer })
      }
    },
  }),
]
