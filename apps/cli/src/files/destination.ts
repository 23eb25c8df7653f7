/** Finds what the user means by a reference or a `bzz:/` URL. */
import { blobHold } from '@skep/blobs'
import { isSkepError, SkepError } from '@skep/errors'
import {
  type BzzUrl,
  type FileEntry,
  followReference,
  keepContent,
  type Manifest,
  manifestHold,
  parseBzzUrl,
} from '@skep/manifest'
import type { KeySigner } from '@skep/secp256k1'
import { isUnavailable, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { FlagValues } from '../command.js'
import type { Context } from '../context.js'
import { readPassword } from '../credentials.js'
import { DEFAULT_KEY, listKeys, loadSigner } from '../keys.js'
import type { ACCESS_FLAGS } from './flags.js'

export interface Destination {
  reference: string
  /** `undefined` for plain content. */
  manifest: Manifest | undefined
  /** Within the manifest. */
  path: string
}

type Flags = FlagValues<typeof ACCESS_FLAGS>

/** Goes through feed and access manifests. */
export async function findDestination(context: Context, text: string, flags: Flags): Promise<Destination> {
  const [url, store] = [parseBzzUrl(text), await context.store()]
  if (flags.access !== undefined) url.reference = await unlockAsBee(context, url.reference, flags.access, flags)
  if (url.path === '' && (await isMeantAsRaw(store, url)))
    return { reference: url.reference, manifest: undefined, path: '' }
  const { reference, manifest } = await followReference(store, url.reference, {
    signal: context.signal,
    unlock: (guard) => unlockWith(context, guard, flags),
  })
  if (manifest === undefined && url.path !== '') throw notAManifest(reference)
  return { reference, manifest, path: manifest ? await choosePath(manifest, url, context.signal) : '' }
}

export async function findManifest(
  context: Context,
  text: string,
  flags: Flags,
): Promise<Destination & { manifest: Manifest }> {
  const { scheme } = parseBzzUrl(text)
  const { reference, manifest, path } = await findDestination(
    context,
    scheme ? text : `bzz:/${text.trimStart()}`,
    flags,
  )
  if (manifest === undefined) throw notAManifest(reference)
  return { reference, manifest, path }
}

/** A file can have the bytes of a manifest. A bare reference stands for those bytes if they were stored here as bare content. */
export async function isMeantAsRaw(store: Store, { scheme, reference }: BzzUrl): Promise<boolean> {
  return scheme === 'bzz-raw' || (scheme === undefined && (await store.holds.get(blobHold(reference))) !== undefined)
}

/** Up to two of the files in a manifest. Swarm 0.5's default entry counts only if it is not a copy. */
export async function firstFiles(manifest: Manifest, signal: AbortSignal): Promise<FileEntry[]> {
  const files: FileEntry[] = []
  for await (const entry of manifest.walk('', { signal })) {
    if (entry.type === 'directory' || (entry.path === '' && entry.reference === files[0]?.reference)) continue
    if (files.push(entry) === 2) break
  }
  return files
}

/**
 * Makes the hold of an edited manifest have what it shares with its source too, so that dropping the one cannot harm
 * the other, and so that a remote that connects later gets all of it. False for a manifest that is not all here.
 */
export async function holdWhole(store: Store, root: string): Promise<boolean> {
  try {
    await keepContent(store, [root], { hold: manifestHold(root), local: true, send: true })
    return true
  } catch (error) {
    if (isUnavailable(error) || isBadRecord(error)) return false
    throw error
  }
}

/** A path is typed at a shell as it is, and pasted from a browser with escapes. */
async function choosePath(manifest: Manifest, { path, literalPath }: BzzUrl, signal: AbortSignal): Promise<string> {
  return path !== literalPath && (await manifest.hasPrefix(literalPath, { signal })) ? literalPath : path
}

async function unlockWith(context: Context, guard: Manifest, flags: Flags): Promise<string> {
  const { unlock } = await import('@skep/access')
  const password = flags.password === undefined ? undefined : await readPassword(context, flags.password)
  const key = await readersKey(context, flags)
  try {
    return await unlock(guard.store, guard.reference as string, { key, password }, { signal: context.signal })
  } catch (cause) {
    if (!isSkepError(cause, 'NOT_AUTHORIZED')) throw cause
    throw new SkepError('NOT_AUTHORIZED', cause.message, { fix: 'See --password and --bzzaccount.', cause })
  }
}

async function unlockAsBee(context: Context, reference: string, token: string, flags: Flags): Promise<string> {
  const [publisher, history, ...more] = token.trim().split(':')
  if (!publisher || !history || more.length > 0)
    throw new SkepError(
      'USAGE',
      "--access must be the publisher's public key and the history's address, with a colon between.",
    )
  const key = await readersKey(context, flags)
  if (key === undefined)
    throw new SkepError('NOT_AUTHORIZED', 'There is no key here to open the content with.', {
      fix: 'See "skep key import".',
    })
  const { unlock } = await import('@skep/access/bee')
  return unlock(await context.store(), reference, { key, publisher, history }, { signal: context.signal })
}

/** Reading makes no key: a new one would open nothing. */
async function readersKey(context: Context, { bzzaccount }: Flags): Promise<KeySigner | undefined> {
  if (bzzaccount !== undefined) return loadSigner(context, bzzaccount)
  return (await listKeys(context)).find(({ name }) => name === DEFAULT_KEY)?.signer
}

function notAManifest(reference: string): SkepError {
  return new SkepError('NOT_A_MANIFEST', `${reference.slice(0, 64)} is plain content, not a manifest.`, {
    fix: 'Read it with "skep down", without a path.',
  })
}
