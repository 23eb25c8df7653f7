import { connect, type NodeConnection } from '@skep/network'
import { type Command, command, parseDuration, usageError } from '../command.js'
import { firstAttempt } from '../connection.js'
import type { Context } from '../context.js'
import { formatBytes, showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'sync',
    args: 'ADDRESS',
    summary: 'Exchange data with a node once, and exit',
    details: [
      'ADDRESS is one that "skep node" prints after "Peers", or a ws:// URL. What was written here is sent, and all that',
      'the node has is copied to the hold "received". If it is cut off, run it again: it goes on where it stopped.',
    ].join('\n'),
    flags: {
      hold: { value: 'NAME', multiple: true, help: 'Only this hold and those below it. See "skep holds"' },
      'no-send': { help: 'Only fetch' },
      'no-fetch': { help: 'Only send' },
      timeout: { value: 'DURATION', help: 'Give up after this long without progress. Default: 30s' },
    },
    async run(context, [address = ''], flags) {
      if (flags['no-send'] && flags['no-fetch']) throw usageError('That leaves nothing to do.', 'sync')
      const wait = { signal: context.signal, timeout: parseDuration('--timeout', flags.timeout) ?? 30_000 }
      const holds = flags.hold ?? 'all'
      const store = await context.store()
      const connection = connect(store, address.trim(), {
        push: flags['no-send'] ? 'none' : holds,
        pull: flags['no-fetch'] ? 'none' : holds,
      })
      try {
        await firstAttempt(connection, wait.signal)
        await withProgress(context, connection, Promise.all([connection.flushed(wait), connection.pulled(wait)]))
        await store.flush()
        const { sent, received } = connection.traffic
        await context.print(`Sent ${formatBytes(sent)} and received ${formatBytes(received)}.`, { sent, received })
      } finally {
        await connection.close()
      }
    },
  }),
]

/** A sync that takes no time shows nothing. */
async function withProgress(context: Context, connection: NodeConnection, work: Promise<unknown>): Promise<void> {
  const progress = showProgress(context, 'Exchanged')
  let isSlow = false
  const update = (): void => progress.update(connection.traffic.sent + connection.traffic.received)
  const timer = setInterval(() => {
    isSlow = true
    update()
  }, 200)
  try {
    await work
  } finally {
    clearInterval(timer)
    if (isSlow) {
      update()
      progress.finish()
    }
  }
}
