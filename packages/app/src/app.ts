import type { WaitOptions } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { connect, type NodeConnection } from '@skep/network'
import { type Account, openAccount } from '@skep/spaces'
import { openStore, type Store } from '@skep/store'
import { concat, NEVER, of } from 'rxjs'
import { Live } from './live.js'
import { closeStructures, untilClosed } from './structures.js'
import { openSwitch } from './switch.js'

/** Where an app keeps its data, which node it syncs through, and who is using it. */
export interface AppConfig {
  /** The node's address, such as `wss://sync.example.org`, or `null` for an app that stays on this device. */
  node: string | null
  /** Names the store: a database in a browser, and a folder in Node. It is `skep` by default. */
  name?: string
  /** An open store to use instead, such as an encrypted one. It stays open when the app closes. */
  store?: Store
  /** What a new account is called. Later, use `account.setName`. */
  userName?: string
  /** What this device is called in the list of the account's devices. */
  deviceName?: string
  /** Links this device to the account whose `createDeviceInvite` gave this. Opening waits for that device. */
  deviceInvite?: string
  /** Restores an account from the node. This and `deviceInvite` replace an account here only if it has no spaces. */
  recoveryPhrase?: string
}

/** A device: its store, the account in that, and its connection. */
export interface App {
  readonly store: Store
  readonly account: Account
  /** It is `undefined` if there is no node. */
  readonly connection: NodeConnection | undefined
  /** The offline switch. In a page it outlasts a reload, and holds for all tabs, unless the app was given its `store`. */
  setOnline(online: boolean): void
  /** Saves and closes all that is being watched, and then the account, the connection and the store. It can be called twice. */
  close(): Promise<void>
}

/** What the shared apps are registered under, unless they have a store of the caller's. */
const PAGE = {}

/**
 * Opens the store, connects it and opens its account, which is made on first use. It does not wait for the node, except
 * to link or to recover an account.
 * @throws {@link SkepError} `INVALID_ARGUMENT`, and whatever `openStore` and `openAccount` throw. Nothing is left open.
 *
 * @example
 * ```ts
 * const app = await openApp({ node: 'ws://127.0.0.1:30400' })
 * const space = await spaceFromLink(app, { name: 'Notes' })
 * invite.onclick = async () => prompt('Send this link', await inviteLink(space))
 * ```
 */
export async function openApp(config: AppConfig & WaitOptions): Promise<App> {
  checkConfig(config)
  const { node, userName, deviceName, deviceInvite, recoveryPhrase, signal, timeout } = config
  const name = config.store ? undefined : (config.name ?? 'skep')
  const store = config.store ?? (await openStore({ name }))
  const life = new AbortController()
  let connection: NodeConnection | undefined
  const disconnect = async (): Promise<void> => {
    life.abort()
    await connection?.close()
    if (config.store === undefined) await store.close()
  }
  try {
    const onlineSwitch = openSwitch(name, (isOn) => connection?.setOnline(isOn), life.signal)
    if (node !== null) connection = connect(store, node, { online: onlineSwitch.isOn })
    // An app makes an account on the first visit, before its user can say that they have one.
    const existing =
      (deviceInvite ?? recoveryPhrase) === undefined ? {} : { deviceInvite, recoveryPhrase, replaceUnused: true }
    const account = await openAccount({ store, name: userName, deviceName, ...existing, signal, timeout })
    let closing: Promise<void> | undefined
    const close = async (): Promise<void> => {
      await closeStructures(store)
      await Live.closeAll(account)
      await account.close().finally(disconnect)
    }
    return { store, account, connection, setOnline: onlineSwitch.set, close: () => (closing ??= close()) }
  } catch (error) {
    await disconnect()
    throw error
  }
}

/** {@link openApp}, shared by all who give the same configuration, and open while it or anything in it is watched. */
export function watchApp(config: AppConfig): Live<App> {
  checkConfig(config)
  const { node, name = 'skep', store, deviceInvite, recoveryPhrase } = config
  const live: Live<App> = Live.of(store ?? PAGE, [node, name, deviceInvite, recoveryPhrase], async (signal) => {
    const app = await openApp({ ...config, signal, timeout: deviceInvite === undefined ? undefined : Infinity })
    live.keeps(app.account)
    return { values: concat(of(app), NEVER).pipe(untilClosed(app.account)), close: app.close }
  })
  return live
}

function checkConfig(config: AppConfig): void {
  if (typeof config?.node !== 'string' && config?.node !== null)
    throw invalidArgument('node', 'the address of a node, or null for none', config?.node)
  if (config.store) refuseOptions(config, ['name'], 'The store is open already, so leave it out.')
  refuseOptions(
    config,
    ['password', 'secret', 'signer'],
    'For a store with settings of its own, open it and pass it as store.',
  )
}
