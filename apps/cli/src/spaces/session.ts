/** Opens the data folder's account and its spaces for one command. */
import { SkepError } from '@skep/errors'
import type { NodeConnection } from '@skep/network'
import type { Account, AccountOptions, Space } from '@skep/spaces'
import type { Store } from '@skep/store'
import type { FlagValues } from '../command.js'
import type { Context } from '../context.js'
import { isTerminal, nameOf, readText } from '../input.js'
import { choose } from './choose.js'
import type { REACH_FLAGS } from './flags.js'

type Reach = FlagValues<typeof REACH_FLAGS>
type Setup = Omit<AccountOptions, 'store' | 'signal'>

/** A running node keeps its account open between commands, so that it admits people and hands on keys by itself. */
const accounts = new WeakMap<Store, Account>()
const spaces = new WeakMap<Context, Space>()

/** For a node that starts. Resolves to a function that closes the account, also one that a command has made since. */
export async function keepAccountOpen(store: Store): Promise<() => unknown> {
  const { hasAccount, openAccount } = await import('@skep/spaces')
  if (await hasAccount(store)) accounts.set(store, await openAccount({ store }))
  return () => accounts.get(store)?.close()
}

/** The space that the command has opened, if any. */
export function spaceOf(context: Context): Space | undefined {
  return spaces.get(context)
}

export async function hasAccount(context: Context): Promise<boolean> {
  return (await import('@skep/spaces')).hasAccount(await context.store())
}

/** @param setup - Makes the account if the folder has none. Without it, that is an error. */
export async function useAccount(context: Context, flags: Reach, setup?: Setup): Promise<Account> {
  const [{ openAccount }, store, { signal }] = [await import('@skep/spaces'), await context.store(), context]
  const isNew = !(await hasAccount(context))
  if (isNew && setup === undefined) {
    throw new SkepError('NOT_FOUND', `There is no account in ${context.datadir}.`, {
      fix: 'Make one with "skep account create", or see "link" and "recover" in "skep account --help".',
    })
  }
  const connection = await reach(context, flags)
  const open = accounts.get(store)
  const isAnew = open === undefined || (setup?.deviceInvite ?? setup?.recoveryPhrase) !== undefined
  const account = isAnew ? await openAccount({ ...setup, store, signal }) : open
  if (account !== open) await open?.close()
  if (context.daemon) accounts.set(store, account)
  else context.defer(() => account.close())
  if (isNew && account.recoveryPhrase)
    context.note('This folder has a new account. Write down what "skep account phrase" prints: only that recovers it.')
  context.whenDone(async () => {
    const space = spaces.get(context)
    await (space?.signal.aborted === false ? space : account).sync({ signal })
    await store.flush()
    await connection?.flushed({ signal })
  })
  return account
}

export async function useSpace(
  context: Context,
  given: string,
  flags: Reach,
): Promise<{ account: Account; space: Space }> {
  const [account, options] = [await useAccount(context, flags), { signal: context.signal }]
  const { id } = choose(await account.listSpaces(options), given, 'space', 'skep space list')
  const space = await account.openSpace(id, options)
  spaces.set(context, space)
  return { account, space }
}

/** For a command that waits for another device, which would never end if nothing could reach this folder. */
export function checkReachable(context: Context, flags: Reach): void {
  if (context.daemon !== undefined || addressOf(context, flags) !== undefined) return
  throw new SkepError('USAGE', 'This needs a node through which to reach the other devices.', {
    fix: 'Name one with --node ADDRESS, or run "skep node" on this folder.',
  })
}

/** An invite or a phrase. Neither is taken from the command line, which shows in the list of processes. */
export async function readConfidential(context: Context, path: string, what: string): Promise<string> {
  if (/^\S*skep0[a-z\d]{32}|^(\p{L}+ +){11}/iu.test(path))
    throw new SkepError('USAGE', `The ${what} must not be on the command line.`, {
      fix: 'Give it in a file or on standard input.',
    })
  if (isTerminal(context, path)) context.note(`Paste the ${what}, and then press Enter and Ctrl-D.`)
  const text = await readText(context, path)
  if (text.trim() === '') throw new SkepError('INVALID_ARGUMENT', `${nameOf(path)} has no ${what} in it.`)
  return text
}

function addressOf({ invocation }: Context, flags: Reach): string | undefined {
  return (flags.node ?? invocation.env.SKEP_NODE) || undefined
}

async function reach(context: Context, flags: Reach): Promise<NodeConnection | undefined> {
  const address = addressOf(context, flags)
  if (address === undefined) return undefined
  const [{ connect }, { firstAttempt }] = await Promise.all([import('@skep/network'), import('../connection.js')])
  const connection = connect(await context.store(), address.trim())
  context.defer(() => connection.close())
  await firstAttempt(connection, context.signal)
  return connection
}
