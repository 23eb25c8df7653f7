import type { ErrorCode, SkepError } from '@skep/errors'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { AppendOptions } from '@skep/structure'
import { defer, first, merge, type Observable, repeat } from 'rxjs'

/** One process's view of a structure that all devices write. */
export interface Place {
  store: Store
  signer: Signer
  /** The address of every writer. */
  users: readonly string[]
  secret: Uint8Array | undefined
  /** What the devices tell each other by other means, such as the references of blobs. */
  board: Map<string, string>
}

/** Every structure seen as a set of texts, so that one record and one set of checks serve for all. */
export interface Handle {
  /** Writes all the texts, or none. */
  write(texts: readonly string[], options?: AppendOptions): Promise<unknown>
  /** The texts of at least these writers. */
  read(users: readonly string[], options: ReadOptions): Promise<string[]>
  /** Each text of each writer, old and new, once. */
  live?(): Observable<string>
  /** Work that must change nothing that a reader sees. */
  tidy?(): Promise<unknown>
  /** Run once for each device, in turn, while nothing goes wrong. `again` says that it has been dropped. */
  create?(options?: { again: boolean }): Promise<unknown>
  /** Absent if the structure `isLogless`. */
  common?: Common
}

/** The calls that all structures share. The first three are about this key's own log. */
export interface Common {
  forks(): Promise<readonly unknown[]>
  resolveForks(): Promise<unknown>
  drop(): Promise<unknown>
  keepOffline(): Promise<unknown>
  close(): Promise<unknown>
  problems: Observable<SkepError>
}

export interface Structure {
  name: string
  /** Whether a reader sees each writer's texts in the order of writing. */
  isOrdered: boolean
  /** Whether that order goes by timestamps, so that a clock which is far off may change it. */
  isOrderedByTime?: boolean
  canBePrivate: boolean
  /** Whether it has no signed log, and so neither forks nor a `drop`. */
  isLogless?: boolean
  /** Whether it settles its forks with no call from the app. */
  resolvesItself?: boolean
  /** Whether it shows and keeps an edit before that is signed. A wallet then has to vouch for its messages too, once. */
  savesItself?: boolean
  /** Whether it opens, and takes edits, with only the part of it that can be had. */
  opensInPart?: boolean
  /** Whether no record can be malformed, because any bytes are one. */
  takesAnyBytes?: boolean
  /** Whether it lists blobs, each of which is fetched by a call of its own that fails if nobody has it. */
  namesBlobs?: boolean
  /** The most texts that one write takes. */
  largestWrite: number
  /** What a call may say, beyond failures of disk and network, while it cannot reach the others. */
  offlineCodes?: readonly ErrorCode[]
  /** Whether a structure that keeps only so much may have let go of `text`, given what a reader sees. */
  mayEvict?(text: string, seen: readonly string[], board: Place['board']): boolean
  open(place: Place): Handle | Promise<Handle>
}

/** The common calls of a structure that is a writer, and a reader for each key. */
export function commonOf(
  writer: Common,
  readers: readonly Pick<Common, 'keepOffline' | 'close' | 'problems'>[] = [],
): Common {
  const all = [writer, ...readers]
  return {
    forks: () => writer.forks(),
    resolveForks: () => writer.resolveForks(),
    drop: () => writer.drop(),
    keepOffline: () => Promise.all(all.map((one) => one.keepOffline())),
    close: () => Promise.all(all.map((one) => one.close())),
    problems: merge(...all.map(({ problems }) => problems)),
  }
}

/** Emits what `read` gives, as soon as that is something. */
export function once(read: () => Promise<string | undefined>): Observable<string> {
  return defer(read).pipe(
    repeat({ delay: 20_000 }),
    first((text) => text !== undefined),
  )
}

/** Reads the writers side by side, and joins their texts in the order of `users`. */
export async function fromEach<T>(
  users: readonly string[],
  read: (user: string) => AsyncIterable<T>,
  textOf: (item: T) => string | Promise<string> = String,
): Promise<string[]> {
  const all = users.map(async (user) => {
    const texts: string[] = []
    for await (const item of read(user)) texts.push(await textOf(item))
    return texts
  })
  return (await Promise.all(all)).flat()
}
