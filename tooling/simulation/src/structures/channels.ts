import { ChannelManager } from '@skep/channels'
import { map, mergeMap } from 'rxjs'
import type { Handle, Place, Structure } from './structure.js'

const MAX_SIZE = 8
const DAY = 24 * 60 * 60 * 1000

export const channels: Structure = {
  name: 'channel',
  isOrdered: true,
  isOrderedByTime: true,
  canBePrivate: true,
  largestWrite: 60,
  offlineCodes: ['NOT_FOUND'],
  open: (place) => open(place),
}

export const boundedChannels: Structure = {
  ...channels,
  name: 'channel with a maxSize',
  largestWrite: 40,
  open: (place) => open(place, MAX_SIZE),
  // Only entries that are no older push one out. Those from a clock that is far ahead push out nothing written after them.
  mayEvict(text, seen, board) {
    const timeOf = (text: string): number => Number(board.get(text))
    // A write that was cut short may have been stored, and evicted before anybody saw its time.
    if (!board.has(text)) return seen.length >= MAX_SIZE
    const isAhead = (text: string): boolean => timeOf(text) > Date.now() + DAY
    const written = [...board.keys()]
    const anyCounts = written.slice(written.indexOf(text)).some(isAhead)
    return seen.filter((other) => timeOf(other) >= timeOf(text) && (anyCounts || !isAhead(other))).length >= MAX_SIZE
  },
}

function open({ store, signer, users, secret, board }: Place, maxSize?: number): Handle {
  const [channelId, owner] = [maxSize ? 'recent' : 'chat', users[0] as string]
  const name = { channelId, owner }
  const manager = new ChannelManager({ store, signer, secret, defaultOwner: owner })
  const noted = ({ data, timestamp }: { data: string; timestamp: number }): string => {
    board.set(data, String(timestamp))
    return data
  }
  return {
    async create() {
      await manager.createChannel(channelId, signer.address === owner ? { writers: users } : {})
      if (maxSize && signer.address === owner) await manager.setChannelSettings(channelId, { maxSize })
    },
    write: async (texts, options) => (await manager.postManyToChannel(channelId, texts, options)).map(noted),
    async read(wanted, options) {
      // A channel is read whole, unless a version that names only some writers is asked for.
      const isWhole = wanted.length === users.length
      if (!options.local) {
        const [info] = await manager.getMatchingChannelInfos(name)
        for (const [user, head] of Object.entries(info?.heads ?? {})) board.set(user, String(head))
      }
      const heads = Object.fromEntries(wanted.map((user) => [user, Number(board.get(user))]))
      const selection = isWhole ? name : { channelInfo: { ...name, writers: [...wanted], heads } }
      return (await manager.getObjects<string>({ ...selection, ...options })).map(noted)
    },
    live() {
      // Until a fork is settled, an entry may be taken away and then given again.
      const taken = new Set<string>()
      return manager.live<string>({ channelInfo: { ...name, writers: [], heads: {} } }).pipe(
        mergeMap(({ added, removed }) => {
          const fresh = added.filter(({ id }) => !taken.delete(id))
          for (const { id } of removed) taken.add(id)
          return fresh
        }),
        map(noted),
      )
    },
    common: {
      forks: () => manager.forks(channelId),
      resolveForks: () => manager.resolveForks(channelId),
      drop: () => manager.drop(channelId),
      keepOffline: () => manager.keepOffline(channelId),
      close: () => manager.close(),
      problems: manager.problems,
    },
  }
}
