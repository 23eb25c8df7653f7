/**
 * Shows each edit to those who have the document open, ahead of its record. A preview is neither stored nor sure to
 * arrive, so nothing depends on it: it only saves the wait for a signature, two disks and a batch to fill.
 */
import { isSkepError } from '@skep/errors'
import { onAbort } from '@skep/internal/async'
import type { Broadcast, Heard } from '@skep/structure'
import { decodePreview, encodePreview, joinPieces, type Mark, type Piece, type Preview } from './format.js'
import type { Logged, Replica } from './replica.js'
import { throttle } from './throttle.js'

/** A store may send 100 messages a second, which cursors and other documents need some of. */
const PAUSE = 20
const LARGEST_PREVIEW = 15_000
/** A preview whose record has not come after this long is taken to have none: its author closed the page. */
const PATIENCE = 15_000

type Shown = Preview & Pick<Logged, 'about'> & { at: number }

export interface PreviewsConfig {
  broadcast: Broadcast
  replica: Replica
  signal: AbortSignal
  isLive(user: string): boolean
  /** Is given the previews that no record has confirmed in time. It returns false to be given them again later. */
  onOverdue(previews: readonly Piece[]): boolean
}

export class Previews {
  readonly #config: PreviewsConfig
  readonly #sendSoon: () => void
  #outgoing: Preview[] = []
  #shown: Shown[] = []
  /** The last serial that a record has had, by writer and session. */
  readonly #confirmed = new Map<string, number>()
  #timer: ReturnType<typeof setTimeout> | undefined

  constructor(config: PreviewsConfig) {
    this.#config = config
    this.#sendSoon = throttle(PAUSE, config.signal, () => this.#send())
    onAbort(config.signal, () => clearTimeout(this.#timer))
  }

  /** Those in the replica whose records are still to come. */
  get unconfirmed(): readonly Shown[] {
    this.#shown = this.#shown.filter((shown) => this.#config.isLive(shown.about.user) && !this.#isConfirmed(shown))
    return this.#shown
  }

  listen(): void {
    const subscription = this.#config.broadcast.messages.subscribe({ next: (heard) => this.#hear(heard), error() {} })
    onAbort(this.#config.signal, () => subscription.unsubscribe())
  }

  /** False if it is too large to be shown this way. */
  show(preview: Preview): boolean {
    const size = this.#outgoing.reduce((sum, { update }) => sum + update.length, preview.update.length)
    if (size > LARGEST_PREVIEW) return false
    this.#outgoing.push(preview)
    this.#sendSoon()
    return true
  }

  confirm(user: string, { session, serial }: Mark): void {
    const key = `${user}/${session}`
    this.#confirmed.set(key, Math.max(serial, this.#confirmed.get(key) ?? 0))
  }

  #send(): void {
    const previews = this.#outgoing.splice(0)
    const { mark } = previews.at(-1) as Preview
    // If it cannot be sent, neither can its record be written, and that is reported.
    this.#config.broadcast.send(encodePreview({ mark, update: joinPieces(previews).update })).catch(() => {})
  }

  #hear({ user, payload }: Heard): void {
    if (!this.#config.isLive(user)) return
    try {
      const shown = { ...decodePreview(payload), about: { user }, at: performance.now() }
      if (!this.#isConfirmed(shown)) this.#shown.push(...this.#config.replica.apply([shown]))
      this.#watch()
    } catch (error) {
      if (!isSkepError(error)) throw error
    }
  }

  #isConfirmed({ about, mark }: Shown): boolean {
    return mark.serial <= (this.#confirmed.get(`${about.user}/${mark.session}`) ?? 0)
  }

  #watch(): void {
    if (this.#shown.length === 0 || this.#config.signal.aborted) return
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined
      const due = this.unconfirmed.filter(({ at }) => performance.now() - at >= PATIENCE)
      if (due.length > 0 && this.#config.onOverdue(due)) this.#shown.splice(0, due.length)
      this.#watch()
    }, PATIENCE / 3)
  }
}
