import { startGateway } from '@skep/gateway'
import { createResolver } from '@skep/gateway/ens'
import { startNode } from '@skep/network/node'
import type { Store } from '@skep/store'
import type { Context } from '../context.js'
import { readToken } from '../credentials.js'
import { Mounts } from '../fuse/mounts.js'
import { loadSigner } from '../keys.js'
import { keepAccountOpen } from '../spaces/session.js'
import { serveCommands } from './command-server.js'
import type { Daemon } from './host.js'
import { metrics } from './monitoring.js'
import { startPostage } from './postage.js'
import { startRpc } from './rpc.js'
import type { Settings } from './settings.js'

/** Starts each part of the node, calls `whileRunning`, and then stops the parts in reverse order, whatever happens. */
export async function runDaemon(
  context: Context,
  settings: Settings,
  whileRunning: (daemon: Daemon) => Promise<void>,
): Promise<void> {
  const resolve = createResolver(settings.gateway.ens)
  const token = await readToken(context, settings.tokenFile)
  const stops: (() => unknown)[] = []
  const assemble = async (store: Store): Promise<Daemon> => {
    const postage = await startPostage(context, settings.postage, settings.network)
    stops.push(postage.close)
    const node = await startNode({ store, ...settings.network, ...postage.hooks })
    stops.push(() => node.close())
    stops.push(await keepAccountOpen(store))
    stops.push(() => Mounts.of(store).close())
    const rpc = await startRpc({
      datadir: context.datadir,
      node,
      mounts: Mounts.of(store),
      resolve: (name, signal) => resolve(name, { signal }),
    })
    stops.push(rpc.close)

    const gateway = await startGateway({
      ...settings.gateway,
      store,
      token,
      pss: rpc.pss,
      bee: { ...postage.bee, node },
      key: await loadSigner(context, settings.keyName),
      metrics: () => metrics(store, node),
    })
    stops.push(gateway.close)

    return { store, node, pss: rpc.pss, http: gateway.url, resolve }
  }

  // Commands cannot open the store from now on, so they are taken at once, and are the first to be stopped.
  const assembling = assemble(await context.store())
  const host = assembling.then((daemon) => ({ store: daemon.store, daemon }))
  const serving = serveCommands(context.datadir, host)
  try {
    const [{ daemon }] = await Promise.all([host, serving])
    await whileRunning(daemon)
  } finally {
    await assembling.catch(() => {})
    await (await serving.catch(() => undefined))?.()
    await stopAll(stops)
  }
}

/** The last first. One that fails must not leave the others listening, or the process would never end. */
async function stopAll(stops: (() => unknown)[]): Promise<void> {
  const failures: unknown[] = []
  for (const stop of stops.toReversed()) {
    try {
      await stop()
    } catch (error) {
      failures.push(error)
    }
  }
  if (failures.length > 0) throw failures[0]
}
