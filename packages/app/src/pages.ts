/** A window on the end of a long list, which stays current and can be widened a page at a time. */
import type { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import type { Space } from '@skep/spaces'
import type { ReadOptions } from '@skep/store'
import { isOutage } from '@skep/store/internal'
import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  ignoreElements,
  map,
  merge,
  type Observable,
  switchMap,
  tap,
} from 'rxjs'
import { askNode, whenAnswered } from './catch-up.js'
import type { Opened } from './live.js'
import { type StructureOptions, untilClosed } from './structures.js'

/** Which list to show, and how much of it. */
export interface PagesOptions extends StructureOptions {
  /** How many entries are shown at first, and how many each `loadOlder` adds: 50 by default. */
  pageSize?: number
}

/** The latest entries of a list. `Entry` is what is read, and `T` what is written. */
export interface Pages<Entry, T> {
  /** Oldest first. An entry stays the same object for as long as it is listed. */
  readonly entries: readonly Entry[]
  /** Whether there are entries before the first of these. */
  readonly hasOlder: boolean
  /** Whether a `loadOlder` is under way. */
  readonly loadingOlder: boolean
  /** Whether the node has answered since the list was opened. Until then, an empty list is only all that is here. */
  readonly caughtUp: boolean
  /** Whether the node has all that this device has added. */
  readonly sent: boolean
  /** False for a reader, and after this person or device was removed. */
  readonly writable: boolean
  /** Emits for each entry that was left out, because it is malformed or nobody has it. */
  readonly problems: Observable<SkepError>
  /**
   * Adds the page before the first entry. Calls that overlap load one page.
   * @throws {@link SkepError} `CHUNK_MISSING` if the page is not on this device and the node is out of reach.
   */
  loadOlder(): Promise<void>
  /** Adds an entry, which is any JSON. It resolves once this device has stored it, and needs no network. */
  append(data: T): Promise<Entry>
}

/** What a structure must do in order to be paged. */
export interface PageSource<Entry, T> {
  hold: string
  problems: Observable<SkepError>
  /** The order of the list. */
  compare(a: Entry, b: Entry): number
  /** The last `count` entries, or the last before `before`, oldest first. */
  read(before: Entry | undefined, count: number, options: ReadOptions): Promise<Entry[]>
  /** All that has changed since the first `read`, or at least all from `oldest` on. */
  follow(oldest: Entry | undefined): Observable<{ added: readonly Entry[]; isGone?(entry: Entry): boolean }>
  append(data: T): Promise<Entry>
  close(): Promise<void>
}

export function pageSizeOf({ pageSize = 50 }: PagesOptions): number {
  return checkInteger('pageSize', pageSize, { min: 1 })
}

/** Opens with what is on this device. Only if that is nothing does it wait for the node, and only while that answers. */
export async function openPages<Entry extends { id: string }, T>(
  space: Space,
  source: PageSource<Entry, T>,
  pageSize: number,
  signal: AbortSignal,
): Promise<Opened<Pages<Entry, T>>> {
  const { hold, problems, append } = source
  /** It also has entries that arrived late and belong above the window, since a page that is being read may lack them. */
  const known = new Map<string, Entry>()
  /** The first entry of the window, if there are others before it. */
  const oldest = new BehaviorSubject<Entry | undefined>(undefined)
  const shown = new BehaviorSubject({ entries: [] as Entry[], hasOlder: false, loadingOlder: false, caughtUp: false })

  const show = (added: readonly Entry[], flags?: Partial<typeof shown.value>): void => {
    for (const entry of added) if (!known.has(entry.id)) known.set(entry.id, entry)
    const [first, before] = [oldest.value, shown.value.entries]
    const now = [...known.values()].filter((entry) => !first || source.compare(entry, first) >= 0).sort(source.compare)
    const isSame = now.length === before.length && now.every((entry, i) => entry === before[i])
    shown.next({ ...shown.value, ...flags, entries: isSame ? before : now, hasOlder: first !== undefined })
  }
  // One entry more than is shown tells whether there are older ones.
  const read = (before: Entry | undefined, options: ReadOptions): Promise<Entry[]> =>
    source.read(before, pageSize + 1, { hold, signal, ...options })
  const readLatest = (options: ReadOptions): Promise<Entry[]> => read(undefined, options)
  const startAt = (page: Entry[]): void => oldest.next(page.length > pageSize ? page[1] : undefined)
  const showLatest = (page: Entry[], caughtUp: boolean): void => {
    if (known.size === 0) startAt(page)
    show(page, { caughtUp })
  }
  const unlessOutage = (error: unknown): undefined => {
    if (!isOutage(error)) throw error
  }

  try {
    showLatest((await readLatest({ local: true }).catch(unlessOutage)) ?? [], false)
    const asked =
      known.size === 0 && (await askNode(space, readLatest, { signal, impatient: true }).catch(unlessOutage))
    if (asked) showLatest(asked, true)
  } catch (error) {
    await source.close()
    throw error
  }

  let loading: Promise<void> | undefined
  const widen = async (): Promise<void> => {
    show([], { loadingOlder: true })
    let page: Entry[] = []
    try {
      page = await read(oldest.value, {})
      startAt(page)
    } finally {
      loading = undefined
      show(page, { loadingOlder: false })
    }
  }
  const loadOlder = async (): Promise<void> => {
    if (oldest.value !== undefined) loading ??= widen()
    await loading
  }

  const following = oldest.pipe(
    distinctUntilChanged(),
    switchMap((first) => source.follow(first)),
    tap(({ added, isGone }) => {
      if (isGone) for (const entry of known.values()) if (isGone(entry)) known.delete(entry.id)
      show(added)
    }),
  )
  const asking = shown.value.caughtUp
    ? []
    : [whenAnswered(space, readLatest).pipe(tap((page) => showLatest(page, true)))]
  const views = combineLatest([shown, space.store.outbox.observeSent(hold), space.writable]).pipe(
    map(([window, sent, writable]) => ({ ...window, sent, writable, problems, loadOlder, append })),
  )
  return {
    values: merge(views, merge(following, ...asking).pipe(ignoreElements())).pipe(untilClosed(space)),
    close: () => source.close(),
  }
}
