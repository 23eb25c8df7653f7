import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { linkedController } from '@skep/internal/async'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord, isOutage } from '@skep/store/internal'
import { type Observable, Subject } from 'rxjs'

/** The names under which other libraries ask for privacy. */
const PRIVACY_OPTIONS = ['encrypt', 'encrypted', 'encryption', 'encryptionKey', 'password', 'private', 'secretKey']

/** The life of one open structure, and the place where its problems are reported. All its logs can share one. */
export class Scope {
  readonly store: Store
  /** Emits for whatever was left out because of its writer, with that writer's address in `details.user`. */
  readonly problems: Observable<SkepError>
  readonly #problems = new Subject<SkepError>()
  readonly #life = new AbortController()

  /** @throws {@link SkepError} `INVALID_ARGUMENT` if `config` asks for privacy in a way that would have no effect. */
  constructor(config: { store: Store }) {
    const store = config?.store
    if (typeof store?.getMany !== 'function') throw invalidArgument('store', 'what openStore resolves to', store)
    refusePrivacy(config, true)
    this.store = store
    this.problems = this.#problems.asObservable()
  }

  /** @throws {@link SkepError} `CLOSED` once {@link close} has been called. */
  checkOpen(): void {
    this.#life.signal.throwIfAborted()
  }

  /** A controller that aborts with `signal`, and when this or its store closes. Abort it when its work is over. */
  link(signal?: AbortSignal): AbortController {
    return linkedController(signal, this.#life.signal, this.store.signal)
  }

  /** Emits a problem. With `about`, it is said to be in what that user wrote, and in which update if that is known. */
  report(cause: SkepError, about?: { user: string; index?: number }): void {
    this.#problems.next(about ? blame(cause, about) : cause)
  }

  /** Whether a read failed for data that no remote has. A store that is merely offline cannot say that. */
  async isLost(error: unknown, options: ReadOptions): Promise<boolean> {
    if (!isSkepError(error, 'CHUNK_MISSING')) return false
    const { store } = this
    if (!store.connected) return (await store.outbox.remotes()).length === 0
    const { address } = error.details
    if (options.local || typeof address !== 'string') return !options.local
    // A remote that is connected may have been out of reach, and the read then went on without it.
    const asking = store.get(address, { ...readOptions(options), hold: undefined, sure: true })
    return asking.then(
      (chunk) => chunk === undefined,
      (error) => (isOutage(error) ? false : Promise.reject(error)),
    )
  }

  /**
   * Reports a failure that is a writer's, so that the reader can go on: a malformed record, or one that names data which
   * nobody has. Any other failure is thrown.
   * @param about - With `hasOthers`, any data or key that is missing is excused, so that other writers can be read offline too.
   */
  async excuse(
    error: unknown,
    about: { user: string; index?: number; hasOthers?: boolean },
    options: ReadOptions,
  ): Promise<undefined> {
    const isMissing = isSkepError(error, 'CHUNK_MISSING') && !(this.store.connected && options.local)
    const isAbsent = about.hasOthers && (isMissing || isSkepError(error, 'KEY_MISSING'))
    if (!isAbsent && !isBadRecord(error) && !(await this.isLost(error, options))) throw error
    this.report(error as SkepError, about)
  }

  /** Ends whatever runs in this scope. Later calls on its logs reject with `CLOSED`. */
  close(): void {
    this.#life.abort(new SkepError('CLOSED', 'The structure is closed.', { fix: 'Open it again.' }))
    this.#problems.complete()
  }
}

/** Says whose record, and which, is at fault. */
export function blame(cause: SkepError, { user, index }: { user: string; index?: number }): SkepError {
  if (cause.details.user === user) return cause
  const what = index === undefined ? `Part of what ${user} wrote` : `Update ${index} by ${user}`
  return new SkepError(cause.code, `${what} cannot be used. ${cause.message}`, {
    cause,
    details: { ...cause.details, user, ...(index !== undefined && { index }) },
  })
}

/**
 * Refuses options that ask for privacy, such as `encrypt`, since only a structure's own `secret` gives that. A log's
 * `append` does this, so only a call that does not pass its options on to that needs it.
 * @param allowsSecret - Whether `secret` itself may be among them.
 * @throws {@link SkepError} `INVALID_ARGUMENT`
 */
export function refusePrivacy(options: object, allowsSecret: boolean): void {
  const names = allowsSecret ? PRIVACY_OPTIONS : [...PRIVACY_OPTIONS, 'secret']
  refuseOptions(options, names, 'To make a structure private, give it a secret of 32 bytes when you open it.')
}

/** Only the options of a read, so that a caller's others, such as `from`, are not taken for those of a layer below. */
export function readOptions({ signal, timeout, local, hold, sure, impatient }: ReadOptions): ReadOptions {
  return { signal, timeout, local, hold, sure, impatient }
}

/** For `catch`, where a read that fails for want of data is no failure. */
export function unlessUnavailable(error: unknown): undefined {
  if (!isUnavailable(error)) throw error
}
