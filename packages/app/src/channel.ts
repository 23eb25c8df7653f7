import { type ChannelInfo, ChannelManager, type ObjectData } from '@skep/channels'
import { compareText } from '@skep/internal/bytes'
import type { Space } from '@skep/spaces'
import { map } from 'rxjs'
import type { Live } from './live.js'
import { openPages, type PageSource, type Pages, type PagesOptions, pageSizeOf } from './pages.js'
import { watchIn } from './structures.js'

/** The latest entries of a channel. Each has its `data`, and the id of the account that signed it as its `author`. */
export type ChannelView<T> = Pages<ObjectData<T>, T>

/**
 * A channel of a space, such as a chat: its last page first, then each change, and older pages on request. What has been
 * shown once is kept for use offline. It needs `@skep/channels`.
 *
 * @example
 * ```ts
 * watchChannel<string>({ space, name: 'chat' }).subscribe(({ data }) => {
 *   list.textContent = data?.entries.map((entry) => entry.data).join('\n') ?? 'Loading…'
 *   more.onclick = () => data?.loadOlder()
 * })
 * ```
 */
export function watchChannel<T = unknown>(options: PagesOptions): Live<ChannelView<T>> {
  const pageSize = pageSizeOf(options ?? {})
  return watchIn(options, ['channel', pageSize], async (signal) =>
    openPages(options.space, channelSource<T>(options.space, options.name), pageSize, signal),
  )
}

function channelSource<T>(space: Space, channelId: string): PageSource<ObjectData<T>, T> {
  const channels = new ChannelManager({ space })
  const hold = channels.getHold(channelId)
  /** The version that is shown. Changes are followed from exactly that, so that none is missed. */
  let channelInfo: ChannelInfo = { channelId, owner: null, writers: [], heads: {} }
  let isFollowed = false
  return {
    hold,
    problems: channels.problems,
    compare: (a, b) => compareText(a.id, b.id),
    async read(before, count, options) {
      if (before) return channels.getObjects<T>({ ...options, channelInfo, before: before.id, count })
      const [latest = channelInfo] = await channels.getMatchingChannelInfos({ ...options, channelId })
      const page = await channels.getObjects<T>({ ...options, channelInfo: latest, count })
      if (!isFollowed) channelInfo = latest
      return page
    },
    follow() {
      isFollowed = true
      return channels.live<T>({ channelInfo, hold }).pipe(
        map(({ info, added, removed }) => {
          channelInfo = info
          const gone = new Set(removed.map(({ id }) => id))
          return { added, isGone: ({ id }) => gone.has(id) }
        }),
      )
    },
    append: (data) => channels.append(channelId, data),
    close: () => channels.close(),
  }
}
