import { createSigner, type KeySigner } from '@skep/secp256k1'
import type { Store } from '@skep/store'

export const PASSWORD = 'sample'
export const SECRET: string = '5e'.repeat(32)
export const signer: KeySigner = createSigner('01'.repeat(32))

export interface Place {
  store: Store
  secret?: string
}

export interface Written<Content = unknown> {
  /** The reference or id that a reader needs, if a name is not enough. */
  at?: string
  /** What `read` must give for good. It comes from the input, never from reading back. */
  content: Content
}

/** One kind of stored data. */
export interface Sample<Content = unknown> {
  write(place: Place): Promise<Written<Content>>
  read(place: Place, at: string): Promise<unknown>
  /** Adds to what an earlier release wrote, and resolves to what `read` must give afterwards. */
  extend?(place: Place, at: string, content: Content): Promise<Content>
}

/** What `extend` adds. */
export const TODAY = 'today'

/** What the constructor of a structure's writer takes. */
export function configOf(
  place: Place,
  name: string,
): Place & { signer: KeySigner; feed: { user: string; name: string } } {
  return { ...place, signer, feed: { user: signer.address, name } }
}

export function numbered(count: number, word: string): string[] {
  return Array.from({ length: count }, (_, i) => `${word} ${i}`)
}

export async function gather<T, U>(items: AsyncIterable<T>, pick: (item: T) => U | Promise<U>): Promise<U[]> {
  const all: U[] = []
  for await (const item of items) all.push(await pick(item))
  return all
}
