/** The ways in which a store comes to be one of a person's devices. */
import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { randomBytes } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { createMnemonic } from '@skep/secp256k1/hd'
import type { Store } from '@skep/store'
import { Scope } from '@skep/structure'
import { checkSigner } from '@skep/structure/internal'
import { Replica } from '../control/replica.js'
import { checkName } from '../format/notes.js'
import { consentTo, signStatement } from '../format/statement.js'
import { type Identity, identityOf } from '../identity.js'
import { enter, knock, ticketOf } from '../invites/guest.js'
import { checkOptions } from '../options.js'
import { unlessOutage } from '../outage.js'
import { Account } from './account.js'
import { Memberships } from './memberships.js'
import {
  type AccountRecord,
  checkOwner,
  createRecord,
  forgetNewcomer,
  newcomerSecret,
  readRecord,
  settleRecord,
} from './record.js'
import { entranceOf, type Proof, rootOf } from './root.js'

/** Which account to open. Give at most one of `deviceInvite`, `recoveryPhrase` and `wallet`. */
export interface AccountOptions extends Proof, WaitOptions {
  store: Store
  /** What other members see. It is used only if the account has no name yet; `setName` changes it. */
  name?: string
  /** What the person sees in their list of devices. It is used only when this device is linked. */
  deviceName?: string
  /** From `createDeviceInvite` on a device of the account, which must come online to answer it. */
  deviceInvite?: string | Uint8Array
  /**
   * Lets the invite, phrase or wallet replace an account that has no spaces and no other device, such as one that the app
   * made on a first visit. Close that one once this resolves.
   */
  replaceUnused?: boolean
}

const OPTIONS = [
  'store',
  'name',
  'deviceName',
  'deviceInvite',
  'recoveryPhrase',
  'wallet',
  'replaceUnused',
  'signal',
  'timeout',
] as const
const GIVEN_UP = /* @__PURE__ */ new SkepError('CLOSED', 'The account was not opened.')

/**
 * Opens the account of a store. On first use it makes one, with no network, and all tabs get the same. With a
 * `deviceInvite`, a `recoveryPhrase` or a `wallet`, the store becomes a further device of that account instead: connect
 * it first. Any of these can be given again, to go on after a failure or to come back after being unlinked.
 *
 * It needs WebCrypto, which a page has only on HTTPS or on localhost.
 * @throws {@link SkepError} `ALREADY_EXISTS` if the store has another account. For a phrase, `INVALID_MNEMONIC`,
 * `UNREACHABLE`, or `NOT_FOUND` if no remote has the account. For an invite, `INVITE_REFUSED` or `TIMEOUT`.
 *
 * @example
 * ```ts
 * const account = await openAccount({ store, name: 'Ada' })
 * const onPhone = await openAccount({ store: phone, deviceInvite: await account.createDeviceInvite() })
 * const again = await openAccount({ store: replacement, recoveryPhrase })
 * ```
 */
export async function openAccount(options: AccountOptions): Promise<Account> {
  const { store, name, deviceName, deviceInvite, recoveryPhrase, wallet } = checkOptions(options, OPTIONS)
  new Scope({ store }).close()
  for (const given of [name, deviceName]) if (given !== undefined) checkName(given)
  if ([deviceInvite, recoveryPhrase, wallet].filter((way) => way !== undefined).length > 1)
    throw new SkepError('INVALID_ARGUMENT', 'Give only one of deviceInvite, recoveryPhrase and wallet.')
  options.signal?.throwIfAborted()

  const made: Replica[] = []
  const opening: Opening = { ...options, made }
  try {
    const stored = await readRecord(store.private)
    const isProven = recoveryPhrase !== undefined || wallet !== undefined
    const way = deviceInvite !== undefined ? link : isProven ? recover : resume
    const memberships = await way(opening, stored)
    const { account } = memberships
    const { person } = account.self
    await account.writeIf(() =>
      name && !account.noted.names.has(person) ? { notes: { names: [account.noted.rename(person, name)] } } : undefined,
    )
    const { phrase } = (await readRecord(store.private)) ?? {}
    made.splice(made.indexOf(account), 1)
    return new Account(memberships, phrase)
  } finally {
    await Promise.all(made.map((replica) => replica.close(GIVEN_UP)))
  }
}

interface Opening extends AccountOptions {
  /** Those that are not handed to the account are closed. */
  made: Replica[]
}

/** The record comes first, so that all tabs, and a start after a crash, go on with the same keys. */
async function resume(opening: Opening, stored: AccountRecord | undefined): Promise<Memberships> {
  const record = stored ?? (await createRecord(opening.store, await newRecord()))
  const replica = await load(opening, record)
  if (record.phrase !== undefined && replica.state.nodes.length === 0)
    await linkByRoot(replica, (await rootOf({ recoveryPhrase: record.phrase })) as Identity, opening)
  return new Memberships(replica)
}

async function link(opening: Opening, stored: AccountRecord | undefined): Promise<Memberships> {
  const { store, deviceName = '' } = opening
  const ticket = ticketOf(opening.deviceInvite as string, 'device')
  const { person } = ticket
  const current = await ifLinked(opening, stored, person)
  if (current) return new Memberships(current)

  const secret = await newcomerSecret(store, person, stored)
  const device = await identityOf(secret)
  const consent = await consentTo(person, ticket.device, device)
  const request = { person, box: device.box, name: deviceName, statements: [], consent }
  const linking = withDeadline('the device that made the invite to come online', opening, async (signal) => {
    const entrance = await knock({ store, device }, ticket, request, signal)
    const replica = await load(opening, { secret, entrance })
    await enter(replica, entrance, signal)
    await settleRecord(store, { secret, entrance }, stored)
    return new Memberships(replica)
  })
  return linking.catch(async (error) => {
    if (isSkepError(error, 'INVITE_REFUSED') && error.details.reason === 'unlinked') await forgetNewcomer(store, person)
    throw error
  })
}

async function recover(opening: Opening, stored: AccountRecord | undefined): Promise<Memberships> {
  const { store, signal, timeout } = opening
  const wallet = opening.wallet && checkSigner(opening.wallet)
  const unprompted =
    wallet !== undefined && stored?.wallet === wallet && (await ifLinked(opening, stored, stored.entrance.owner))
  if (unprompted) return new Memberships(unprompted)

  const root = (await rootOf(opening)) as Identity
  const isLinked = await ifLinked(opening, stored, root.address)
  const secret = isLinked && stored ? stored.secret : await newcomerSecret(store, root.address, stored)
  const record = { secret, entrance: entranceOf(root), wallet }
  const replica = await load(opening, record, root)
  // A wallet's account may be new, and is made offline too. If it was not new, the two records merge later.
  const isNew = (): boolean => replica.state.nodes.length === 0
  await replica.pull({ signal, timeout, sure: wallet === undefined && isNew() })
  if (wallet === undefined && isNew()) {
    throw new SkepError('NOT_FOUND', 'No remote of this store has the account of this recovery phrase.', {
      fix: 'Connect to a relay that its devices used.',
    })
  }
  await linkByRoot(replica, root, opening)
  // It was unlinked before it had got as far as being recorded, so the next attempt needs other keys.
  if (!replica.isLive) await forgetNewcomer(store, root.address)
  replica.checkLive()
  const memberships = new Memberships(replica)
  await memberships.each(async (membership) => {
    await membership.replica.pull({ signal, timeout })
    await membership.carry()
  })
  await settleRecord(store, record, stored)
  return memberships
}

async function newRecord(): Promise<AccountRecord> {
  const phrase = createMnemonic()
  return {
    secret: randomBytes(32),
    entrance: entranceOf((await rootOf({ recoveryPhrase: phrase })) as Identity),
    phrase,
  }
}

/** Opens the account as this store has it. */
async function load({ store, made }: Opening, { secret, entrance }: AccountRecord, root?: Identity): Promise<Replica> {
  const self = { store, person: entrance.owner, device: await identityOf(secret), root }
  const replica = new Replica(self, entrance, `account/${entrance.owner}`)
  made.push(replica)
  await replica.pull({ local: true })
  return replica
}

/** The stored account, if this device is linked to `person` already. Another person's is refused, unless it may go. */
async function ifLinked(
  opening: Opening,
  stored: AccountRecord | undefined,
  person: string,
): Promise<Replica | undefined> {
  if (stored === undefined) return undefined
  const replica = await load(opening, stored)
  await replica.catchUp(opening).catch(unlessOutage)
  const { state, noted, isLive } = replica
  if (state.owner === person) return isLive ? replica : undefined
  const isUnused = noted.spaces.size === 0 && state.person(state.owner).devices.size <= 1
  if (!opening.replaceUnused || !isUnused) checkOwner(stored, person)
  return undefined
}

/** The phrase always links a device, also beyond the number that invites do: lost ones must not lock their owner out. */
async function linkByRoot(replica: Replica, root: Identity, { deviceName }: Opening): Promise<void> {
  const { person, device } = replica.self
  await replica.write(async (state) => {
    if (state.person(person).devices.has(device.address)) return undefined
    const link = { box: device.box, rootBox: root.box, consent: await consentTo(person, person, device) }
    const statement = await signStatement(
      { person, device: device.address, time: Date.now(), link, keeps: [] },
      root.signer,
    )
    const names = deviceName ? [replica.noted.rename(device.address, deviceName)] : []
    return { statements: [statement], notes: { names }, root: root.signer }
  })
}
