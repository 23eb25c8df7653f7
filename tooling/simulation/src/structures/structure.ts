import type { ErrorCode, SkepError } from '@skep/errors'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { Observable } from 'rxjs'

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
  write(texts: readonly string[]): Promise<unknown>
  /** The texts of at least these writers. */
  read(users: readonly string[], options: ReadOptions): Promise<string[]>
  /** Each text of each writer, old and new, once. */
  live?(): Observable<string>
  /** Work that must change nothing that a reader sees. */
  tidy?(): Promise<unknown>
  /** Run once for each writer, in turn, while nothing goes wrong. */
  create?(): Promise<unknown>
  problems?: Observable<SkepError>
}

export interface Structure {
  name: string
  /** Whether a reader sees each writer's texts in the order of writing. */
  isOrdered: boolean
  canBePrivate: boolean
  /** The most texts that one write takes. */
  largestWrite: number
  /** What a call may say, beyond failures of disk and network, while it cannot reach the others. */
  offlineCodes?: readonly ErrorCode[]
  open(place: Place): Handle | Promise<Handle>
}

/** Reads the writers side by side, and joins their texts in the order of `users`. */
export async function fromEach(
  users: readonly string[],
  read: (user: string) => AsyncIterable<string>,
): Promise<string[]> {
  const all = users.map(async (user) => {
    const texts: string[] = []
    for await (const text of read(user)) texts.push(text)
    return texts
  })
  return (await Promise.all(all)).flat()
}
