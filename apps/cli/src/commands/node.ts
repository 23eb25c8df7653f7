import { once } from 'node:events'
import { type Command, command } from '../command.js'
import { NODE_FLAGS, toSettings } from '../daemon/settings.js'

export const commands: Command[] = [
  command({
    name: 'node',
    summary: 'Run a node, which syncs the store with peers and apps until it is interrupted',
    details: 'By default it listens on loopback and contacts nobody. Other commands on its folder go through it.',
    flags: NODE_FLAGS,
    async run(context, _, flags) {
      const settings = toSettings(flags)
      const { runDaemon } = await import('../daemon/daemon.js')
      await runDaemon(context, settings, async ({ node, http }) => {
        const { addresses } = node
        const lines = [`HTTP   ${http}`, ...addresses.map((address) => `Peers  ${address}`)]
        await context.print(lines.join('\n'), { http, addresses })
        if (!context.signal.aborted) await once(context.signal, 'abort')
      })
    },
  }),
  command({
    name: 'node id',
    summary: "Print the peer id of this folder's node, for another node's --allow",
    async run(context) {
      const [{ nodeId, overlayAddress }, { deviceSigner }] = await Promise.all([
        import('@skep/network/node'),
        import('@skep/sync/internal'),
      ])
      const { publicKey } = context.daemon?.node.signer ?? (await deviceSigner(await context.store()))
      const id = nodeId(publicKey)
      await context.print(id, { id, overlay: overlayAddress(publicKey) })
    },
  }),
]
