/** Who writes to a structure, and how to follow each of them on its own. */
import { invalidArgument } from '@skep/errors/internal'
import { linkedController } from '@skep/internal/async'
import { parseUser } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { Alarm } from './alarm.js'
import type { Scope } from './scope.js'

/** One key that writes, or once wrote. */
export interface Writer {
  user: string
  /** For a writer that was removed: how many of its records count. */
  cut?: number
  /** In a space: the id of the account that the key writes for, and its device. */
  member?: string
  device?: string
  /**
   * In a space, set once the key may write no more. Its logs heed their cuts by themselves. This changes whenever those
   * do, which may take back records that were read before. A key of which nothing counts is not listed.
   */
  revision?: string
}

/** A set of writers that may change. */
export interface Writers {
  list(options: ReadOptions): Promise<readonly Writer[]>
  /** The writers as they are, and again after each change, until `options.signal` aborts. */
  follow(options: ReadOptions): AsyncIterable<readonly Writer[]>
}

/** The writers that a list of addresses stands for. Anything else that is given is taken as it is. */
export function toWriters(writers: Writers | readonly string[]): Writers {
  if (typeof (writers as Writers)?.follow === 'function') return writers as Writers
  if (!Array.isArray(writers)) throw invalidArgument('writers', 'an array of addresses', writers)
  const list = [...new Set(writers.map((user) => parseUser(user)))].map((user) => ({ user }))
  return {
    list: async () => list,
    async *follow() {
      yield list
    },
  }
}

/** What happened among the writers. */
export type WriterEvent<T> = { writers: readonly Writer[] } | { writer: Writer; value: T }

/**
 * Follows each writer on its own, so that none holds up another, and gives in groups what has happened since the last.
 * When a writer's cut changes, `follow` is ended for it and called anew. It ends by throwing, as a log's does.
 */
export async function* followWriters<T>(
  scope: Scope,
  writers: Writers,
  follow: (writer: Writer, options: ReadOptions) => AsyncIterable<T>,
  given: ReadOptions,
): AsyncGenerator<WriterEvent<T>[], never> {
  const life = scope.link(given.signal)
  const alarm = new Alarm(scope.store, life)
  const running = new Map<string, AbortController>()
  let events: WriterEvent<T>[] = []
  let resume: (() => void)[] = []
  const pump = async <V>(source: AsyncIterable<V>, signal: AbortSignal, take: (value: V) => WriterEvent<T>) => {
    try {
      for await (const value of source) {
        if (signal.aborted) return
        events.push(take(value))
        alarm.ring()
        // A source reads ahead only so far, however slow the consumer is.
        if (events.length > MOST_WAITING) await new Promise<void>((resolve) => resume.push(resolve))
      }
    } catch (error) {
      if (!signal.aborted) alarm.fail(error)
    }
  }
  const regroup = (list: readonly Writer[]): WriterEvent<T> => {
    const wanted = new Map(list.map((writer) => [JSON.stringify(writer), writer]))
    for (const [key, stop] of running) if (!wanted.has(key) && running.delete(key)) stop.abort()
    for (const [key, writer] of wanted) {
      if (running.has(key)) continue
      const stop = linkedController(life.signal)
      running.set(key, stop)
      void pump(follow(writer, { ...given, signal: stop.signal }), stop.signal, (value) => ({ writer, value }))
    }
    return { writers: list }
  }
  try {
    void pump(writers.follow({ ...given, signal: life.signal }), life.signal, regroup)
    for (;;) {
      await alarm.wait()
      const [group, paused] = [events, resume]
      ;[events, resume] = [[], []]
      for (const goOn of paused) goOn()
      if (group.length > 0) yield group
    }
  } finally {
    life.abort()
    for (const goOn of resume) goOn()
  }
}

const MOST_WAITING = 1024
