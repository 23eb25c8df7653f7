import type { Backend, Entry } from '../backend.js'

/** A back end that forgets everything with the process. Closing it does not, so it can be opened again. */
export function createMemoryBackend(): Backend {
  const values = new Map<string, Uint8Array>()
  const order = new SortedKeys()
  return {
    async getMany(keys) {
      return keys.map((key) => values.get(toText(key))?.slice())
    },
    async range({ gte, lt, limit, reverse }) {
      const entries: Entry[] = []
      const [low, high] = [toText(gte), toText(lt)]
      for (const key of reverse ? order.before(high) : order.from(low)) {
        if (entries.length >= limit || key < low || key >= high) break
        entries.push([toBytes(key), (values.get(key) as Uint8Array).slice()])
      }
      return entries
    },
    async write(changes) {
      for (const change of changes) {
        const key = toText(change.key)
        if (change.value === undefined) {
          if (values.delete(key)) order.delete(key)
        } else {
          if (!values.has(key)) order.add(key)
          values.set(key, new Uint8Array(change.value))
        }
      }
    },
    async flush() {},
    async close() {},
  }
}

/** One character per byte, so that strings compare as the bytes do. */
export function toText(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, undefined, bytes)
}

function toBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0))
}

const PAGE_SIZE = 512

/** A sorted list cut into pages, none of them empty, so that an insertion moves at most one page. */
class SortedKeys {
  readonly #pages: string[][] = []

  add(key: string): void {
    if (this.#pages.length === 0) {
      this.#pages.push([key])
      return
    }
    const { page, number, at } = this.#locate(key)
    page.splice(at, 0, key)
    if (page.length > PAGE_SIZE) this.#pages.splice(number + 1, 0, page.splice(PAGE_SIZE / 2))
  }

  delete(key: string): void {
    const { page, number, at } = this.#locate(key)
    page.splice(at, 1)
    if (page.length === 0) this.#pages.splice(number, 1)
  }

  *from(key: string): Generator<string> {
    const { page, number, at } = this.#locate(key)
    yield* page.slice(at)
    for (let next = number + 1; next < this.#pages.length; next++) yield* this.#pages[next] ?? []
  }

  *before(key: string): Generator<string> {
    const { page, number, at } = this.#locate(key)
    yield* page.slice(0, at).reverse()
    for (let next = number - 1; next >= 0; next--) yield* this.#pages[next]?.toReversed() ?? []
  }

  /** Where `key` is, or would go. */
  #locate(key: string): { page: string[]; number: number; at: number } {
    const number = Math.max(0, countWhile(this.#pages, (page) => (page[0] as string) <= key) - 1)
    const page = this.#pages[number] ?? []
    return { page, number, at: countWhile(page, (other) => other < key) }
  }
}

/** Binary search for the first item that fails `test`. */
export function countWhile<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (test(items[middle] as T)) low = middle + 1
    else high = middle
  }
  return low
}
