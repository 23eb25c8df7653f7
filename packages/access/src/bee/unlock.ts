import { parseReference } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import { decompressPublicKey } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type AccessKey, checkAccessKey } from '../keys.js'
import { readVersions, type Version, versionAt } from './history.js'
import { cipher, openRow, readTable } from './table.js'

/** What Bee takes in its `Swarm-Act` headers, and the reader's key. */
export interface BeeCredentials {
  /** A grantee's key, or the publisher's. */
  key: AccessKey
  /** The publisher's public key. */
  publisher: HexInput
  /** The address of the access history. */
  history: HexInput
  /** Uses just the version of the list that counted at this time, in Unix seconds, as Bee does. */
  time?: number
}

/**
 * The real reference behind one that Bee or an `AccessList` protected.
 *
 * Each revocation changes the access key, and the wrong one gives a reference to nothing. Without a `time`, the keys are
 * tried from the newest on, until the store can get the content's first chunk. With one, that is not checked.
 * @throws {@link SkepError} `NOT_AUTHORIZED` if the key is no grantee's; `CHUNK_MISSING`; `MALFORMED` for a wrong history.
 */
export async function unlock(
  store: Store,
  reference: HexInput,
  credentials: BeeCredentials,
  options: ReadOptions = {},
): Promise<string> {
  const { key, history, time } = credentials
  checkAccessKey('key', key)
  const [hidden, publisher] = [fromHex(parseReference(reference)), decompressPublicKey(credentials.publisher)]
  const open = async ({ table }: Version): Promise<string | undefined> => {
    const accessKey = openRow(await readTable(store, table, options), key, publisher)
    return accessKey && toHex(cipher(accessKey, hidden))
  }

  if (time !== undefined) {
    if (typeof time !== 'number' || !(time > 0)) throw invalidArgument('time', 'Unix seconds above 0', time)
    const target = await open(await versionAt(store, history, time, options))
    if (target === undefined) throw notGranted()
    return target
  }

  const tried = new Set<string>()
  let isGrantee: boolean | undefined
  for await (const version of readVersions(store, history, options)) {
    const target = await open(version)
    isGrantee ??= target !== undefined
    if (target === undefined || tried.has(target)) continue
    if ((await store.get(target.slice(0, 64), options)) !== undefined) return target
    tried.add(target)
  }
  if (!isGrantee) throw notGranted()
  throw new SkepError('CHUNK_MISSING', 'No key that this history grants leads from the reference to any content.', {
    fix: 'Check that the two belong together, and that the content is here or on a connected node.',
  })
}

function notGranted(): SkepError {
  return new SkepError('NOT_AUTHORIZED', 'The access history does not grant this key access.', {
    fix: "Check the publisher's public key, and ask for the history that was made when you were added.",
  })
}
