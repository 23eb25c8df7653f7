import assert from 'node:assert/strict'

interface Write {
  writer: number
  texts: readonly string[]
  /**
   * `doubtful` may be there or not: it is under way, has failed, or was not flushed before a loss of power.
   * `acknowledged` must outlive its process, and `flushed` anything.
   */
  state: 'doubtful' | 'acknowledged' | 'flushed'
  /** The writer's last acknowledged write when this one began. */
  follows: Write | undefined
}

/** All that was written to one structure, and so what a reader may and must see. */
export class Record {
  readonly #name: string
  readonly #isOrdered: boolean
  readonly #writes: Write[] = []
  readonly #byText = new Map<string, Write>()

  constructor(name: string, isOrdered: boolean) {
    this.#name = name
    this.#isOrdered = isOrdered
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

  /** Notes a flush that begins, and returns the function to call if it succeeds. */
  beginFlush(writer: number): () => void {
    const covered = this.#promised(writer)
    return () => {
      for (const write of covered) write.state = 'flushed'
    }
  }

  losePower(writer: number): void {
    for (const write of this.#promised(writer)) if (write.state === 'acknowledged') write.state = 'doubtful'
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
    this.#refuse(reader, 'twice', set.size < seen.length ? seen.filter((text, i) => seen.indexOf(text) < i) : [])
    this.#refuse(
      reader,
      'nothing of',
      expected.filter((text) => !set.has(text)),
    )
    // What has left its device can no longer be taken back.
    for (const text of seen) {
      const write = this.#byText.get(text) as Write
      if (write.writer !== reader) write.state = 'flushed'
    }
  }

  /** {@link checkSome} for a whole reading, in which each write is in its place too. */
  check(reader: number, seen: readonly string[], expected: readonly string[] = []): void {
    this.checkSome(reader, seen, expected)
    const places = new Map(seen.map((text, i) => [text, i]))
    for (const { writer, texts, follows } of new Set(seen.map((text) => this.#byText.get(text) as Write))) {
      // A write of several updates reaches other devices one by one.
      if (writer === reader)
        this.#refuse(
          reader,
          'a write without',
          texts.filter((text) => !places.has(text)),
        )
      if (!this.#isOrdered) continue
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
    if (texts.length > 0) assert.fail(`In the ${this.#name}, device ${reader} sees ${problem}: ${texts.map(labelOf)}`)
  }
}

/** The first word of a text, which no other has. */
export function labelOf(text: string): string {
  return String(text).split(' ', 1)[0] as string
}
