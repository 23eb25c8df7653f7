/** Bee's mantaray tries. docs/formats/files.md describes the one key that Skep adds. */
import { decodeMantarayNode, encodeMantarayNode } from '@skep/blobs/internal'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { randomBytes } from '@skep/hex'
import type { Codec } from './codec.js'
import { baseName, damaged, type Entry, isFolderPath, packMode, unpackMode, withoutUndefined } from './entry.js'
import { bytesToKey, keyToBytes, sharedBytes } from './keys.js'

/** The path whose metadata is about the whole manifest. */
export const SITE_KEY = '/'

const HAS_VALUE = 2
const HAS_FORKS = 4
const IS_SLASHED = 8
const STAT = 'Skep-Stat'
const STAT_VERSION = '1'

/** With `obfuscate`, each node gets a random key, as Bee gives those of an encrypted manifest. */
export function mantarayCodec({ encrypted, obfuscate }: { encrypted: boolean; obfuscate: boolean }): Codec {
  const referenceSize = encrypted ? 64 : 32
  return {
    format: 'bee',
    longestPrefix: 30,
    // 256 forks with the most metadata that each can have.
    largestNode: 17 << 20,
    hasInlineLeaves: false,
    sharedLength: sharedBytes,

    decode(bytes, head) {
      const { entry: reference, forks, referenceSize: size } = decodeMantarayNode(bytes)
      const hasValue = reference !== undefined || head?.metadata !== undefined || (head?.flags ?? 0) & HAS_VALUE
      return {
        value: hasValue ? { reference, metadata: head?.metadata, isBare: size === 0 } : undefined,
        edges: forks.map(({ prefix, flags, reference, metadata }) => ({
          prefix: bytesToKey(prefix),
          isSlashed: (flags & IS_SLASHED) !== 0,
          to: { reference, head: { flags: flags & ~IS_SLASHED, metadata } },
        })),
      }
    },

    encode({ value, edges }) {
      const bytes = encodeMantarayNode({
        obfuscationKey: obfuscate ? randomBytes(32) : new Uint8Array(32),
        referenceSize: value?.isBare && edges.length === 0 ? 0 : referenceSize,
        entry: value?.reference,
        forks: edges.map(({ prefix, isSlashed, to: { reference, head } }) => ({
          flags: (head?.flags ?? 0) | (isSlashed ? IS_SLASHED : 0),
          prefix: keyToBytes(prefix),
          reference: reference as string,
          metadata: head?.metadata,
        })),
      })
      const flags = (value ? HAS_VALUE : 0) | (edges.length > 0 ? HAS_FORKS : 0)
      return { bytes, head: { flags, metadata: value?.metadata } }
    },

    toValue(entry) {
      const stat = encodeStat(entry)
      if (entry.type === 'directory') return { metadata: stat }
      const { path, reference, contentType = '', metadata } = entry
      if (path === '' || path === SITE_KEY) {
        throw new SkepError('INVALID_ARGUMENT', 'A file in a mantaray manifest needs a name.', {
          fix: 'Give it one, and make it the index document if it is to be the default.',
        })
      }
      if (metadata?.[STAT] !== undefined) {
        throw new SkepError('INVALID_ARGUMENT', `The metadata key ${STAT} is reserved.`, { fix: 'Set mode and mtime.' })
      }
      if (reference.length !== 2 * referenceSize) {
        const kind = encrypted ? 'encrypted' : 'unencrypted'
        throw new SkepError('INVALID_ARGUMENT', `An ${kind} mantaray manifest can only have ${kind} files.`, {
          fix: `Store "${path}" again, ${kind}.`,
        })
      }
      return { reference, metadata: { 'Content-Type': contentType, Filename: baseName(path), ...metadata, ...stat } }
    },

    toEntry(path, { reference, metadata = {} }) {
      const { 'Content-Type': contentType, [STAT]: stat, ...others }: Record<string, string> = metadata
      const { type, mode, mtime } = decodeStat(stat)
      if (isFolderPath(path)) return withoutUndefined({ type: 'directory', path, mode, mtime })
      if (reference === undefined) return undefined
      if (others.Filename === baseName(path)) delete others.Filename
      const extra = Object.keys(others).length > 0 ? others : undefined
      return withoutUndefined({
        type,
        path,
        reference,
        contentType: contentType || undefined,
        mode,
        mtime,
        metadata: extra,
      })
    },
  }
}

function encodeStat(entry: Entry): Record<string, string> | undefined {
  const [mode, mtime] = [packMode(entry)?.toString(8), entry.mtime]
  return (mode ?? mtime) === undefined ? undefined : { [STAT]: `${STAT_VERSION} ${mode ?? '-'} ${mtime ?? '-'}` }
}

function decodeStat(stat = `${STAT_VERSION} - -`): ReturnType<typeof unpackMode> & { mtime: number | undefined } {
  const [version] = stat.split(' ')
  if (version !== STAT_VERSION) throw unsupportedVersion(`${STAT} key of a manifest entry`, version, STAT_VERSION)
  const match = /^\S+ (?:-|([0-7]{1,6})) (?:-|(-?\d{1,15}))$/.exec(stat)
  if (match === null) throw damaged(`the ${STAT} key of an entry is not a mode and a time`)
  const [, mode, mtime] = match
  return { ...unpackMode(mode ? Number.parseInt(mode, 8) : undefined), mtime: mtime ? Number(mtime) : undefined }
}
