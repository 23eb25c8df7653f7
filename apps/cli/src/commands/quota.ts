import { SkepError } from '@skep/errors'
import { type Command, command, parseSize, usageError } from '../command.js'
import { formatBytes } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'quota',
    summary: 'List what each client has stored on this node, largest first',
    details: 'A client goes by its peer id, which "connection.peerId()" gives in an app. See also "skep node --quota".',
    async run(context) {
      const { listUsage } = await import('@skep/sync')
      for (const usage of await listUsage(await context.store())) {
        const { bytes, client, quota } = usage
        const own = quota === undefined ? '' : `  quota ${quota === Infinity ? 'unlimited' : formatBytes(quota)}`
        const json = { ...usage, quota: quota === Infinity ? 'unlimited' : quota }
        await context.print(`${formatBytes(bytes).padStart(9)}  ${client}${own}`, json)
      }
    },
  }),
  command({
    name: 'quota set',
    args: 'PEER_ID SIZE',
    summary: 'Give one client a quota of its own',
    details:
      'SIZE is like 500MB, or "unlimited", or "default" for the node\'s --quota. What the client has stored stays.',
    async run(context, [id = '', size]) {
      const client = parseClient(id, 'quota set')
      const quota = size === 'default' ? undefined : size === 'unlimited' ? Infinity : parseSize('SIZE', size)
      const { setQuota } = await import('@skep/sync')
      await setQuota(await context.store(), client, quota)
      await context.print(undefined, { client, quota: Number.isFinite(quota) ? quota : size })
    },
  }),
  command({
    name: 'quota release',
    args: 'PEER_ID',
    summary: "Let go of one client's data, so that it can be collected",
    details: 'A client that still has its data sends it again. To prevent that, first set its quota to 0.',
    async run(context, [id = '']) {
      const client = parseClient(id, 'quota release')
      const [{ listUsage }, store] = await Promise.all([import('@skep/sync'), context.store()])
      const usage = (await listUsage(store)).find((one) => one.client === client)
      if (usage === undefined || !(await store.holds.drop(usage.hold))) {
        throw new SkepError('NOT_FOUND', `Nothing is stored for ${client}.`, { fix: 'See "skep quota".' })
      }
      await context.print(`Released ${formatBytes(usage.bytes)}.`, { released: client, bytes: usage.bytes })
    },
  }),
]

/** Every client has a secp256k1 key, whose peer id has this one form. */
function parseClient(text: string, name: string): string {
  const id = text.trim().replace(/^.*\/p2p\//, '')
  if (/^16Uiu2[1-9A-HJ-NP-Za-km-z]{47}$/.test(id)) return id
  throw usageError(`PEER_ID must be a peer id, such as 16Uiu2…, but is ${JSON.stringify(text)}.`, name)
}
