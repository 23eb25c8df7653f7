/** What a store keeps of its account. No remote sees it, and an export leaves it out unless it is asked for secrets. */
import { SkepError } from '@skep/errors'
import { equalBytes, randomBytes } from '@skep/hex'
import type { PrivateTransaction, Store } from '@skep/store'
import { Scope } from '@skep/structure'
import { address, decode, encode, fixed, optional, struct, text } from '../format/codec.js'
import { type Entrance, entrance } from '../format/notes.js'

export interface AccountRecord {
  /** Gives all the keys of this device. */
  secret: Uint8Array
  entrance: Entrance
  /** On the first device, until it is forgotten. */
  phrase?: string
  /** The address of the wallet that opened it here. */
  wallet?: string
}

const KEY = 'skep/secret/account'
const REPLACED = 'skep/secret/replaced-account'

const record = /* @__PURE__ */ struct<AccountRecord>({
  secret: fixed(32),
  entrance,
  phrase: optional(text),
  wallet: optional(address),
})

/** Whether a store has an account. Ask before `openAccount` if a person may want to link or recover, and not start anew. */
export async function hasAccount(store: Store): Promise<boolean> {
  return (await readRecord(new Scope({ store }).store.private)) !== undefined
}

export async function readRecord(rows: Pick<PrivateTransaction, 'get'>): Promise<AccountRecord | undefined> {
  const row = await rows.get(KEY)
  return row && decode(record, row, 'record of the account')
}

/** Stores the record of a new account, unless another tab was first. Resolves to the one that is stored. */
export function createRecord(store: Store, value: AccountRecord): Promise<AccountRecord> {
  return store.private.transaction(async (rows) => {
    const first = await readRecord(rows)
    if (first === undefined) rows.put(KEY, encode(record, value))
    return first ?? value
  })
}

/**
 * The secret of a device that is not linked to `person` yet. It is the same in all tabs, and after a restart.
 * @param spent - The record that is to be replaced: that of a device that was unlinked, or of an unused account.
 */
export function newcomerSecret(store: Store, person: string, spent: AccountRecord | undefined): Promise<Uint8Array> {
  return store.private.transaction(async (rows) => {
    const current = await readRecord(rows)
    if (current && !isSame(current, spent)) return checkOwner(current, person).secret
    const secret = (await rows.get(newcomerKey(person))) ?? randomBytes(32)
    rows.put(newcomerKey(person), secret)
    return secret
  })
}

/** Makes a newcomer the device of this store. */
export function settleRecord(store: Store, value: AccountRecord, spent: AccountRecord | undefined): Promise<void> {
  const person = value.entrance.owner
  return store.private.transaction(async (rows) => {
    const current = await readRecord(rows)
    if (current && !isSame(current, spent)) checkOwner(current, person)
    const isOther = current !== undefined && current.entrance.owner !== person
    // Another tab may still have the unused account open, and make something with it.
    if (isOther) rows.put(`${REPLACED}/${current.entrance.owner}`, encode(record, current))
    const { phrase, wallet } = (isOther ? undefined : current) ?? {}
    rows.put(KEY, encode(record, { ...value, phrase, wallet: value.wallet ?? wallet }))
    rows.delete(newcomerKey(person))
  })
}

export function forgetNewcomer(store: Store, person: string): Promise<void> {
  return store.private.delete(newcomerKey(person))
}

/** Deletes the phrase, and has the database rewrite the files that still have it. */
export async function erasePhrase(store: Store, person: string): Promise<void> {
  if ((await readRecord(store.private))?.phrase === undefined) return
  const compact = (): Promise<unknown> => store.collect({ keep: Number.MAX_SAFE_INTEGER })
  // LevelDB drops an old value only when it merges two tables, so the old one must be in a table first.
  await compact().finally(() =>
    store.private.transaction(async (rows) => {
      const current = await readRecord(rows)
      if (current?.entrance.owner === person) rows.put(KEY, encode(record, { ...current, phrase: undefined }))
    }),
  )
  await compact()
}

/** @throws {@link SkepError} `ALREADY_EXISTS` if the record is that of another person. */
export function checkOwner(current: AccountRecord, person: string): AccountRecord {
  if (current.entrance.owner === person) return current
  throw new SkepError('ALREADY_EXISTS', `This store has another account, ${current.entrance.owner}.`, {
    fix: 'Use a new store. If that account has no spaces and no other device, replaceUnused lets it go.',
  })
}

function isSame(one: AccountRecord, other: AccountRecord | undefined): boolean {
  return other !== undefined && equalBytes(one.secret, other.secret)
}

function newcomerKey(person: string): string {
  return `skep/secret/newcomer/${person}`
}
