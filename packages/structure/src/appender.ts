import { type Chunk, createSingleOwnerChunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import type { AppendOptions } from './format.js'
import type { Keeper } from './keeper.js'
import { OnDemand } from './on-demand.js'
import type { Part } from './payload.js'
import type { Plan, PlanWriter } from './plan.js'
import { rulingPart } from './rulings.js'
import { refusePrivacy, unlessUnavailable } from './scope.js'
import { Session } from './session.js'
import { heeding, queueOf, turnOptions } from './signing.js'
import type { Slots } from './slots.js'

export const seldom: OnDemand<typeof import('./seldom.js')> = /* @__PURE__ */ new OnDemand(() => import('./seldom.js'))

/** How long a writer that has the feed already waits, once, to hear whether another device has added to it. */
const CATCH_UP_TIMEOUT = 1000

/** Signs updates into the next slots of one feed. No index that has left this call is ever signed again. */
export class Appender<T> implements PlanWriter {
  readonly signer: Signer
  readonly #source: Slots<T>
  readonly #keeper: Keeper<T>
  readonly #session: Session
  readonly #path: string

  constructor(source: Slots<T>, keeper: Keeper<T>, signer: Signer) {
    this.#source = source
    this.#keeper = keeper
    this.signer = signer
    this.#session = Session.of(source.store)
    this.#path = source.identity.path
    if (!this.#session.isShared.has(source.identity.user)) this.#session.isShared.set(source.identity.user, false)
  }

  /** Whether the end of the feed is known here without asking. */
  get isCaughtUp(): boolean {
    return this.#session.hasWritten(this.#path)
  }

  /** @param prepare - Is called again if another tab, or another signer, takes the index first. */
  write(
    options: AppendOptions & { afresh?: boolean },
    prepare: (index: number, isFirst: boolean) => Promise<Plan>,
  ): Promise<void> {
    const source = this.#source
    const read = { signal: options.signal, timeout: options.timeout, local: options.local }
    return this.#inTurn(options, async () => {
      refusePrivacy(options, source.identity.key !== undefined)
      // One who may not write is told so before anything waits for the network.
      if (!this.isCaughtUp) await source.identity.key?.prepare?.(read)
      let index = this.isCaughtUp && !source.isShared ? await source.head.known() : await this.#catchUp(read)
      for (;;) {
        const restarts = index > 0 && (await this.#resume(index, read, options.afresh))
        const plan = await prepare(index, index === 0 || restarts)
        if (plan.parts.length === 0 && !plan.ruling) return
        if (restarts) plan.ruling ??= rulingPart({ ...(await source.ruling(read)), start: index })
        if (await this.#commit(index, plan, options)) return
        index = await source.endHere(read)
      }
    })
  }

  drop(): Promise<void> {
    return this.#inTurn({}, async () => {
      await (await seldom.load()).drop(this.#source, this.#keeper.hold)
      this.#session.setWritten(this.#path, false)
    })
  }

  #inTurn(options: AppendOptions, task: () => Promise<void>): Promise<void> {
    const checked = (): Promise<void> => {
      this.#source.scope.checkOpen()
      return task()
    }
    return this.#session.inTurn(queueOf(this.signer, this.#path), checked, turnOptions(this.signer, options))
  }

  /** False if one of the slots was taken first. */
  async #commit(index: number, { parts, ruling }: Plan, options: AppendOptions): Promise<boolean> {
    const { store, scope, identity, head } = this.#source
    const rulings = ruling && this.#source.rulings
    const signer = heeding(this.signer, scope, options)
    const chunks: Chunk[] = []
    const notes: Record<string, Uint8Array> = {}
    const taking = new Map<string, () => Promise<void>>()
    const sign = async (feed: Pick<Slots<T>, 'identity' | 'head'>, at: number, part: Part): Promise<void> => {
      options.signal?.throwIfAborted()
      const update = await createSingleOwnerChunk({ id: feed.identity.id(at), wrapped: part.wrapped, signer })
      for (const chunk of part.chunks) chunks.push(chunk)
      chunks.push(update)
      taking.set(update.address, () => feed.head.raise(at + 1))
    }
    // The ruling goes first, so that nobody takes a copy for a new write.
    if (rulings) {
      await sign(rulings, ruling.index, ruling)
      Object.assign(notes, rulings.head.note(ruling.index + 1))
    }
    for (const [i, part] of parts.entries()) await sign({ identity, head }, index + i, part)
    Object.assign(notes, head.note(index + parts.length))
    try {
      await store.putMany(chunks, { hold: this.#keeper.hold, tag: options.tag, exclusive: true, private: notes })
    } catch (error) {
      const raise = isSkepError(error, 'SLOT_TAKEN') && taking.get(error.details.address as string)
      if (!raise) throw error
      await raise()
      return false
    } finally {
      rulings?.forget()
    }
    head.dropped = undefined
    this.#keeper.kept = index + parts.length
    this.#session.setWritten(this.#path, true)
    return true
  }

  /** Makes sure that a write does not build on what only the cache has. True if it must start afresh in place of that. */
  async #resume(index: number, options: ReadOptions, afresh = false): Promise<boolean> {
    const [source, keeper] = [this.#source, this.#keeper]
    const { dropped } = source.head
    if (dropped) return (await seldom.load()).resume(source, keeper, { index, dropped, afresh }, options)
    if (index !== keeper.kept && !(await source.store.holds.get(keeper.hold)))
      await (await seldom.load()).reclaim(source, keeper, index).catch(unlessUnavailable)
    return false
  }

  /** The index for the first write since the store was opened. */
  async #catchUp(options: ReadOptions): Promise<number> {
    const source = this.#source
    const { store, identity, head } = source
    const here = await head.find({ local: true })
    if (options.local || !store.connected) return source.end(options)
    if (here > 0) {
      const limit = { signal: options.signal, timeout: CATCH_UP_TIMEOUT }
      const probe = (signal: AbortSignal): Promise<Chunk | undefined> => store.get(identity.address(here), { signal })
      if (!(await withDeadline('the end of the feed', limit, probe).catch(unlessUnavailable))) return here
    }
    // Starting at 0 could fork the feed, and so could writing to one that is known to be longer without finding its end.
    const length = await source.end(options)
    await this.#keeper.adopt(length, options)
    return length
  }
}
