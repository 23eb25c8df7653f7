import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { randomBytes } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { viewOf } from '@skep/internal/bytes'
import type { Observable } from 'rxjs'
import type { Core } from './core.js'
import type { Ledger } from './db/ledger.js'
import type { LogEntry, TagRecord } from './db/tables.js'
import { follow } from './follow.js'
import { observe } from './observe.js'
import type { Tag } from './tag.js'

/** The stages of a chunk in an upload: cut from the content, stored here, handed to a remote, confirmed by it. */
export type TagStage = 'split' | 'stored' | 'sent' | 'synced'

/** How far one stage of an upload has got, in chunks. */
export interface TagProgress {
  count: number
  total: number
  done: boolean
  /** When the stage should be done at the pace so far, in milliseconds since 1970. Unknown until there is a pace. */
  eta: number | undefined
}

/** How far `stage` has got. Chunks that the store had already do not count towards `sent` and `synced`. */
export function tagProgress(tag: Tag, stage: TagStage, now: number = Date.now()): TagProgress {
  const count = tag[stage]
  const isKnown = tag.total > 0 || tag.address !== undefined
  const total = Math.max(0, stage === 'sent' || stage === 'synced' ? tag.total - tag.seen : tag.total)
  const done = isKnown && tag.stored >= tag.total && count >= total
  const eta = isKnown && count > 0 ? tag.startedAt + ((now - tag.startedAt) * total) / count : undefined
  return { count, total, done, eta: done ? now : eta }
}

/** Counters that follow an upload through its stages. They survive a restart. */
export class Tags {
  readonly #core: Core

  /** @internal */
  constructor(core: Core) {
    this.#core = core
  }

  /** Makes a tag, whose `uid` a write takes as `tag`. Give `total` if you know the number of chunks. */
  async create(options: { name?: string; total?: number } = {}): Promise<Tag> {
    const { name = '', total = 0 } = options
    const counts = { total: checkInteger('total', total), split: 0, seen: 0, stored: 0, sent: 0, synced: 0 }
    return this.#core.transact(async (ledger) => {
      let uid = 0
      while (uid === 0 || (await ledger.tables.tags.has(uid))) uid = viewOf(randomBytes(4)).getUint32(0)
      const tag = { uid, name, startedAt: Date.now(), ...counts }
      save(ledger, { ...tag, counted: { sent: 0, synced: 0 } })
      return tag
    })
  }

  /** The tag as it is at this moment, or `undefined` if there is none. */
  async get(uid: number): Promise<Tag | undefined> {
    const record = await this.#core.tables.tags.get(checkInteger('uid', uid))
    return record && toTag(record)
  }

  /** The latest tag whose upload has this reference. */
  async getByAddress(address: string): Promise<Tag | undefined> {
    return (await this.list()).findLast((tag) => tag.address === address.toLowerCase())
  }

  /** Oldest first. */
  async list(): Promise<Tag[]> {
    return (await this.#core.tables.tags.list())
      .map(([, record]) => toTag(record))
      .sort((a, b) => a.startedAt - b.startedAt)
  }

  /** Records that splitting is over: the total is now what was split, and the upload has this reference. */
  finish(uid: number, address: string): Promise<Tag> {
    return this.#core.transact(async (ledger) => {
      const record = (await ledger.tables.tags.get(checkInteger('uid', uid))) ?? throwUnknown(uid)
      save(ledger, Object.assign(record, { total: record.split, address: address.toLowerCase() }))
      return toTag(record)
    })
  }

  /** False if there was no such tag. */
  delete(uid: number): Promise<boolean> {
    return this.#core.transact(async ({ tables, batch, changes }) => {
      tables.tags.delete(checkInteger('uid', uid), batch)
      changes.tags.push(uid)
      return tables.tags.has(uid)
    })
  }

  /** Emits the tag now and whenever it changes. */
  observe(uid: number): Observable<Tag> {
    return observe((signal) => this.#follow(uid, signal))
  }

  /** Resolves once every chunk of the upload has reached `stage`. */
  waitFor(uid: number, stage: TagStage, options: WaitOptions = {}): Promise<void> {
    return withDeadline(`tag ${uid} to be ${stage}`, options, async (signal) => {
      for await (const tag of this.#follow(uid, signal)) if (tagProgress(tag, stage).done) return
    })
  }

  #follow(uid: number, signal: AbortSignal): AsyncIterable<Tag> {
    const read = async (): Promise<Tag> => (await this.get(uid)) ?? throwUnknown(uid)
    return follow(this.#core, (changes) => changes.tags.includes(uid), read, signal)
  }
}

/** Counts a write, and marks its log entries with how many new chunks each has. */
export async function countStored(
  ledger: Ledger,
  uid: number,
  added: boolean[],
  fresh: Map<LogEntry, number>,
): Promise<void> {
  const record = (await ledger.tables.tags.get(checkInteger('tag', uid))) ?? throwUnknown(uid)
  record.split += added.length
  record.stored += added.length
  record.seen += added.filter((isNew) => !isNew).length
  for (const [entry, count] of fresh) entry.tag = [uid, count]
  save(ledger, record)
}

/** Counts log entries that have reached `stage` with some remote. */
export async function countSent(
  ledger: Ledger,
  entries: readonly [number, LogEntry][],
  stage: 'sent' | 'synced',
): Promise<void> {
  for (const [key, { tag }] of entries) {
    const record = tag && (await ledger.tables.tags.get(tag[0], ledger.batch))
    if (tag === undefined || record === undefined || key <= record.counted[stage]) continue
    record[stage] += tag[1]
    record.counted[stage] = key
    save(ledger, record)
  }
}

function save(ledger: Ledger, record: TagRecord): void {
  ledger.tables.tags.put(record.uid, record, ledger.batch)
  ledger.changes.tags.push(record.uid)
}

function toTag({ counted: _, ...tag }: TagRecord): Tag {
  return tag
}

function throwUnknown(uid: number): never {
  throw new SkepError('NOT_FOUND', `There is no upload tag ${uid}.`, { details: { uid } })
}
