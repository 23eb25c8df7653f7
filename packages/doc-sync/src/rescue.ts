import { isSkepError } from '@skep/errors'
import { Stash } from '@skep/structure'
import type { Bundle } from './crdt/vet.js'
import { LocalCipher } from './feed/cipher.js'
import { decodeParcel, encodeParcel } from './feed/format.js'
import type { Session } from './session.js'

interface Entry extends Bundle {
  forget(): void
}

/**
 * A page that is reloaded or closed gets no time to sign and store its last edits. So in a page, each edit is stashed as
 * it is made, until it is saved, and the next page to open the document takes up what is left.
 */
export class Rescue<T> {
  readonly #session: Session<T>
  readonly #stash: Stash
  readonly #cipher: LocalCipher
  readonly #stashed = new Set<string>()
  #entries: Entry[] = []
  /** Entries of earlier pages that build on a source which has not been read yet. */
  #waiting: Entry[] = []

  /** Outside a page it does nothing. */
  static async start<T>(session: Session<T>): Promise<Rescue<T> | undefined> {
    if (typeof document === 'undefined') return undefined
    const rescue = new Rescue(session)
    for (const { bytes, forget } of await rescue.#stash.open()) {
      try {
        rescue.#waiting.push({ ...decodeParcel(rescue.#cipher.open(bytes)), forget })
      } catch {
        // A later release may have written it.
      }
    }
    session.replica.changed.subscribe(() => rescue.#update())
    rescue.#update()
    return rescue
  }

  private constructor(session: Session<T>) {
    this.#session = session
    this.#stash = new Stash(session.store, `doc/${session.place.id}`)
    this.#cipher = new LocalCipher(session.locator, 'skep/doc-stash')
  }

  /** Forgets the unsaved edits, for an app that has discarded them. */
  discard(): void {
    for (const { forget } of [...this.#entries, ...this.#waiting]) forget()
  }

  #update(): void {
    const { replica } = this.#session
    this.#takeUp()
    this.#entries = this.#entries.filter(({ changes, forget }) => {
      if (changes.some(({ hash }) => replica.unsaved.has(hash))) return true
      for (const { hash } of changes) this.#stashed.delete(hash)
      forget()
      return false
    })
    const changes = [...replica.unsaved.values()].filter(({ hash }) => !this.#stashed.has(hash))
    if (changes.length === 0) return
    const bundle = { changes, seals: replica.sealsOf(changes) }
    this.#track({ ...bundle, forget: this.#stash.add(this.#cipher.seal(encodeParcel({ ...bundle, links: [] }))) })
  }

  #takeUp(): void {
    const { replica, problems } = this.#session
    const hashes = new Set<string>()
    const ready = this.#waiting.filter(({ changes }) =>
      changes.every(
        ({ hash, parents }) => replica.has(parents.filter((parent) => !hashes.has(parent))) && hashes.add(hash),
      ),
    )
    if (ready.length === 0) return
    this.#waiting = this.#waiting.filter((entry) => !ready.includes(entry))
    for (const entry of ready) this.#track(entry)
    try {
      const bundle = { changes: ready.flatMap(({ changes }) => changes), seals: ready.flatMap(({ seals }) => seals) }
      replica.apply(bundle, { unsaved: true })
    } catch (error) {
      if (!isSkepError(error)) throw error
      // They stay in the stash for the next opening to try, unless they are by a key that this device no longer has.
      if (error.code === 'INVALID_SIGNATURE') for (const { forget } of ready) forget()
      this.#entries = this.#entries.filter((entry) => !ready.includes(entry))
      problems.next(error)
    }
  }

  #track(entry: Entry): void {
    this.#entries.push(entry)
    for (const { hash } of entry.changes) this.#stashed.add(hash)
  }
}
