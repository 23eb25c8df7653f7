/** What runs in each page, whichever providers it has. */
import * as Y from 'yjs'

export type Patch = [position: number, deleted: number, inserted: string]
/** What one keystroke did, and when, in milliseconds. */
export type Keystroke = { time: number; patches: Patch[] }

/** A set of providers. */
export interface Stack {
  /** Does what all of an app's documents share, and gives the milliseconds of each step. */
  prepare?(invite: string | undefined): Promise<Record<string, number>>
  invite?(): Promise<string>
  /** Resolves once `doc` has what this device has, or on a new device what the server has. */
  open(doc: Y.Doc, isNew: boolean): Promise<void>
  /** Does now what a timer would do during a pause in the typing. */
  catchUp(): Promise<void>
  /** Resolves once the server has everything, and the device has tidied up. */
  settle(): Promise<void>
  /** How often the providers write while somebody types, in milliseconds. */
  interval: number
}

export class Editor {
  readonly #stack: Stack
  readonly #doc = new Y.Doc()
  readonly #text = this.#doc.getText()

  constructor(stack: Stack) {
    this.#stack = stack
  }

  text(): string {
    return this.#text.toString()
  }

  /** The milliseconds of each step, and of them all as `total`. */
  async open(isNew: boolean, invite?: string): Promise<Record<string, number>> {
    const start = performance.now()
    const steps = await this.#stack.prepare?.(invite)
    const prepared = performance.now()
    await this.#stack.open(this.#doc, isNew)
    return { ...steps, 'the document': performance.now() - prepared, total: performance.now() - start }
  }

  async invite(): Promise<string | undefined> {
    return this.#stack.invite?.()
  }

  settle(): Promise<void> {
    return this.#stack.settle()
  }

  /**
   * Applies many keystrokes, in a few transactions that are each saved. Gives the longest that a save held the thread.
   * @param json - The patches of each keystroke.
   */
  async catchUp(json: string, batches: number): Promise<number> {
    const keystrokes: Patch[][] = JSON.parse(json)
    const size = Math.ceil(keystrokes.length / batches)
    let longest = 0
    for (let from = 0; from < keystrokes.length; from += size) {
      this.#apply(keystrokes.slice(from, from + size).flat())
      await Promise.resolve()
      const stop = watchThread()
      await this.#stack.catchUp()
      longest = Math.max(longest, stop())
    }
    return longest
  }

  /** Types without waiting, but has the providers write whenever they would have at the recorded pace. */
  async replay(keystrokes: Keystroke[]): Promise<void> {
    const { interval } = this.#stack
    let due = -Infinity
    for (const [i, { time, patches }] of keystrokes.entries()) {
      this.#apply(patches)
      const next = keystrokes[i + 1]?.time ?? Infinity
      if (time < due && next < due) continue
      due = Math.max(time, due) + interval
      await this.#stack.catchUp()
    }
  }

  /** Types at a steady pace. Gives when each keystroke began, and how long it took with the microtasks that it caused. */
  async type(keystrokes: Keystroke[], pause: number): Promise<{ began: number[]; took: number[]; clocks: number[] }> {
    const [now, result] = [sharedClock(), { began: [] as number[], took: [] as number[], clocks: [] as number[] }]
    for (const { patches } of keystrokes) {
      await new Promise((resolve) => setTimeout(resolve, pause))
      // A browser runs microtasks between two listeners.
      const { port1, port2 } = new MessageChannel()
      port1.addEventListener('message', () => {
        result.began.push(now())
        this.#apply(patches)
      })
      const ended = await new Promise<number>((resolve) => {
        port1.onmessage = () => resolve(now())
        port2.postMessage(0)
      })
      port1.close()
      result.took.push(ended - (result.began.at(-1) as number))
      result.clocks.push(countOf(this.#doc))
    }
    return result
  }

  /** When each remote change came, and how many operations the document had then. */
  readonly arrivals: [time: number, count: number][] = []

  listen(): void {
    const now = sharedClock()
    this.#text.observe(() => this.arrivals.push([now(), countOf(this.#doc)]))
  }

  #apply(patches: Patch[]): void {
    this.#doc.transact(() => {
      for (const [position, deleted, inserted] of patches) {
        if (deleted > 0) this.#text.delete(position, deleted)
        if (inserted) this.#text.insert(position, inserted)
      }
    })
  }
}

/** Insertions and deletions so far. It rises with each keystroke, alike in all pages. */
function countOf(doc: Y.Doc): number {
  const inserted = [...doc.store.clients.keys()].reduce((sum, client) => sum + Y.getState(doc.store, client), 0)
  return 2 * inserted - doc.getText().length
}

/** `performance.now`, set by the moment at which the system's clock ticks, so that two pages agree to 0.1 ms. */
function sharedClock(): () => number {
  let offset = -Infinity
  for (const until = Date.now() + 20; Date.now() < until; ) offset = Math.max(offset, Date.now() - performance.now())
  return () => performance.now() + offset
}

/** Notes how long a timer that is due every 4 ms is kept waiting. That is at least as long as any task takes. */
function watchThread(): () => number {
  let [longest, last] = [0, performance.now()]
  const note = (): void => {
    longest = Math.max(longest, performance.now() - last)
    last = performance.now()
  }
  const timer = setInterval(note, 4)
  return () => {
    clearInterval(timer)
    note()
    return longest
  }
}

/** The bytes of the keys and values in all of this page's databases. */
export async function storedBytes(): Promise<number> {
  const done = <T>(request: IDBRequest<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result)
      request.onerror = () => reject(request.error)
    })
  let bytes = 0
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name))
    for (const table of database.objectStoreNames) {
      const rows = database.transaction(table).objectStore(table)
      const all = await Promise.all([done(rows.getAllKeys()), done(rows.getAll())])
      bytes += sizeOf(all)
    }
    database.close()
  }
  return bytes
}

function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length
  if (typeof value !== 'object' || value === null) return 8
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return value.byteLength
  return Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 0)
}
