import { compareText } from '@skep/internal/bytes'
import type { Space } from '@skep/spaces'
import { observe, untilAvailable } from '@skep/store'
import { type Chapter, TimelineWriter } from '@skep/timeline'
import { concat, distinctUntilChanged, map, skip, startWith, switchMap } from 'rxjs'
import type { Live } from './live.js'
import { openPages, type PageSource, type Pages, type PagesOptions, pageSizeOf } from './pages.js'
import { watchIn } from './structures.js'

/** The latest chapters of a timeline. Each has its `content`, and the id of the account that signed it as its `author`. */
export type TimelineView<T> = Pages<Chapter<T>, T>

/**
 * A timeline of a space, such as a log of events: its last page first, then each change, and older pages on request.
 * It needs `@skep/timeline`.
 *
 * @example
 * ```ts
 * watchTimeline<string>({ space, name: 'log', pageSize: 10 }).subscribe(({ data }) => {
 *   console.log(data?.entries.map(({ content }) => content))
 * })
 * ```
 */
export function watchTimeline<T = unknown>(options: PagesOptions): Live<TimelineView<T>> {
  const pageSize = pageSizeOf(options ?? {})
  return watchIn(options, ['timeline', pageSize], async (signal) =>
    openPages(options.space, await timelineSource<T>(options.space, options.name), pageSize, signal),
  )
}

async function timelineSource<T>(space: Space, name: string): Promise<PageSource<Chapter<T>, T>> {
  const timeline = new TimelineWriter<T>({ space, name })
  const hold = await timeline.getHold()
  // A removal can take back chapters, which a timeline's follower is not told of.
  const removals = observe((signal) => space.writers.follow({ signal })).pipe(
    map((writers) => writers.flatMap(({ user, revision }) => (revision === undefined ? [] : [user, revision])).join()),
    distinctUntilChanged(),
    skip(1),
  )
  const allFrom = (from: number | undefined) =>
    observe(async function* (signal) {
      const list = async (): Promise<Set<string>> => {
        const ids = new Set<string>()
        for await (const { id } of timeline.iterate({ from, reverse: true, signal })) ids.add(id)
        return ids
      }
      const ids = await untilAvailable(space.store, list, signal)
      yield { added: [], isGone: ({ id }: Chapter<T>) => !ids.has(id) }
    })
  return {
    hold,
    problems: timeline.problems,
    compare,
    async read(before, count, options) {
      const page: Chapter<T>[] = []
      for await (const chapter of timeline.iterate({ ...options, reverse: true, to: before && before.timestamp + 1 })) {
        // Chapters of one time do not come in the order of `compare`, so all of them are read.
        if (page.length >= count && chapter.timestamp !== page.at(-1)?.timestamp) break
        if (!before || compare(chapter, before) < 0) page.push(chapter)
      }
      return page.sort(compare).slice(-count)
    },
    follow(oldest) {
      const timestamp = oldest ? oldest.timestamp - 1 : -Infinity
      const additions = timeline.live({ timestamp, hold }).pipe(map((added) => ({ added })))
      return removals.pipe(
        map(() => concat(allFrom(oldest?.timestamp), additions)),
        startWith(additions),
        switchMap((changes) => changes),
      )
    },
    append: (content) => timeline.append(content),
    close: () => timeline.close(),
  }
}

function compare(a: Chapter, b: Chapter): number {
  return a.timestamp - b.timestamp || compareText(a.id, b.id)
}
