const SMALLEST = 16_384
const FIRST = 65_536
const LARGEST = 4 << 20
/** The milliseconds for which bulk data may queue on the way, unless half a round trip is more. */
const QUEUEING = 200

/**
 * How many bytes may be on their way to the peer. Sockets and proxies buffer megabytes, which on a slow link is
 * minutes, and nothing overtakes there. So this keeps to what the link carries in a little more than a round trip.
 */
export class Window {
  size: number = FIRST
  /** The bytes that the peer is known to have read. */
  acknowledged = 0
  /** The latest round trip, in milliseconds, with whatever queued in it. */
  roundTrip = 0
  #shortest = Infinity
  /** Until data has first queued, the link's speed is not known, and the window triples with each round trip. */
  #isStarting = true

  /**
   * Call before a ping that follows `sent` bytes, and call the result when that is answered.
   * @param isIdle - Nothing has moved for a while, so this ping shows how long the path is by now.
   */
  measure(sent: number, isIdle: boolean): () => void {
    const [startedAt, before] = [performance.now(), this.acknowledged]
    return () => {
      this.roundTrip = Math.max(performance.now() - startedAt, 1)
      this.#shortest = isIdle ? this.roundTrip : Math.min(this.#shortest, this.roundTrip)
      this.acknowledged = Math.max(this.acknowledged, sent)
      const target = this.#shortest + Math.max(QUEUEING, this.#shortest / 2)
      this.#isStarting &&= this.roundTrip < (this.#shortest + target) / 2
      const ideal = (sent - before) * (this.#isStarting ? 3 : target / this.roundTrip)
      // A quick answer says nothing against a window that was not full, and one late answer may be a hiccup.
      const size = Math.max(ideal, this.roundTrip > target ? this.size / 2 : this.size)
      if (this.roundTrip <= target || sent - before >= SMALLEST / 4) {
        this.size = Math.min(Math.max(size, SMALLEST), 4 * this.size, LARGEST)
      }
    }
  }
}
