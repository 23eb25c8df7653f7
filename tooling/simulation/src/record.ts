import assert from 'node:assert/strict'

interface Write {
  writer: number
  texts: readonly string[]
  /**
   * `doubtful` may be there or not: it is under way, has failed, or was not flushed before a loss of power.
   * `acknowledged` must outlive its process, `flushed` a loss of power, and `delivered` the loss of its device's disk.
   */
  state: 'doubtful' | 'acknowledged' | 'flushed' | 'delivered'
  /** The writer's last acknowledged write when this one began. */
  follows: Write | undefined
}

/** What a structure promises in one run. */
export interface Terms {
  name: string
  isOrdered: boolean
  /** Whether one key writes on several devices. Until its forks are settled, a write may then be hidden or doubled. */
  mayFork: boolean
  mayEvict(text: string, seen: readonly string[]): boolean
}

/** All that was written to one structure, and so what a reader may and must see. */
export class Record {
  /** Set once no more is written and all forks have been resolved. */
  isSettled = false
  /** The devices that have resolved forks. Two may do so unknown to each other, and a live reader may then hear a write twice. */
  readonly resolvers: Set<number> = new Set()
  readonly #terms: Terms
  readonly #writes: Write[] = []
  readonly #byText = new Map<string, Write>()

  constructor(terms: Terms) {
    this.#terms = terms
  }

  /** Notes a write that begins, and returns the function to call if it is acknowledged. */
  begin(writer: number, texts: readonly string[]): () => void {
    const write: Write = { writer, texts, state: 'doubtful', follows: this.#promised(writer).at(-1) }
    this.#writes.push(write)
    for (const text of texts) this.#byText.set(text, write)
    return () => {
      if (write.state === 'doubtful') write.state = 'acknowledged'
    }
  }

  /** Notes that a flush or a delivery begins, and returns the function to call if it succeeds. */
  beginSecuring(writer: number, state: 'flushed' | 'delivered'): () => void {
    const covered = this.#promised(writer)
    return () => {
      for (const write of covered) if (write.state !== 'delivered') write.state = state
    }
  }

  losePower(writer: number): void {
    for (const write of this.#promised(writer)) if (write.state === 'acknowledged') write.state = 'doubtful'
  }

  loseDisk(writer: number): void {
    for (const write of this.#promised(writer)) if (write.state !== 'delivered') write.state = 'doubtful'
  }

  /** What must be there, of one writer or of all. */
  promised(writer?: number): string[] {
    return this.#promised(writer).flatMap(({ texts }) => texts)
  }

  /** Checks that a reader sees only what was written, each once, and at least `expected`. */
  checkSome(reader: number, seen: readonly string[], expected: readonly string[] = []): void {
    const set = new Set(seen)
    this.#refuse(
      reader,
      'what nobody wrote',
      seen.filter((text) => !this.#byText.has(text)),
    )
    if (this.#terms.mayFork && !this.isSettled) return
    this.#refuse(reader, 'twice', set.size < seen.length ? seen.filter((text, i) => seen.indexOf(text) < i) : [])
    this.#refuse(
      reader,
      'nothing of',
      expected.filter((text) => !set.has(text) && !this.#terms.mayEvict(text, seen)),
    )
    // What has left its device can no longer be taken back.
    for (const text of seen) {
      const write = this.#byText.get(text) as Write
      if (write.writer !== reader && write.state !== 'delivered') write.state = 'flushed'
    }
  }

  /** {@link checkSome} for a whole reading, in which each write is in its place too. */
  check(reader: number, seen: readonly string[], expected: readonly string[] = []): void {
    this.checkSome(reader, seen, expected)
    if (this.#terms.mayFork) return
    const places = new Map(seen.map((text, i) => [text, i]))
    for (const { writer, texts, follows } of new Set(seen.map((text) => this.#byText.get(text) as Write))) {
      // A write of several updates reaches other devices one by one.
      if (writer === reader)
        this.#refuse(
          reader,
          'a write without',
          texts.filter((text) => !places.has(text) && !this.#terms.mayEvict(text, seen)),
        )
      if (!this.#terms.isOrdered) continue
      const due = [...(follows?.texts ?? []), ...texts].filter((text) => places.has(text))
      const isEarly = (text: string, i: number): boolean =>
        (places.get(text) ?? 0) < (places.get(due[i - 1] ?? '') ?? 0)
      this.#refuse(reader, 'too early', due.filter(isEarly))
    }
  }

  #promised(only: number | undefined): Write[] {
    return this.#writes.filter(({ writer, state }) => state !== 'doubtful' && writer === (only ?? writer))
  }

  #refuse(reader: number, problem: string, texts: readonly string[]): void {
    if (texts.length > 0)
      assert.fail(`In the ${this.#terms.name}, device ${reader} sees ${problem}: ${texts.map(labelOf)}`)
  }
}

/** The first word of a text, which no other has. */
export function labelOf(text: string): string {
  return String(text).split(' ', 1)[0] as string
}
