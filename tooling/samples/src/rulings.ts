/** Feeds that have a ruling, which tells readers what counts at an index. */
import { FeedReader, FeedWriter } from '@skep/feeds'
import { decodeUtf8 } from '@skep/hex'
import { openRelay, whileConnected } from './relay.js'
import { configOf, gather, type Place, type Sample, TODAY } from './sample.js'

type Update = [index: number, text: string]

const ruled = (name: string, write: (writer: FeedWriter, place: Place) => Promise<Update[]>): Sample<Update[]> => ({
  write: async (place) => ({ content: await write(new FeedWriter(configOf(place, name)), place) }),
  read: (place) =>
    gather(new FeedReader(configOf(place, name)).iterate(), ({ index, payload }) => [index, decodeUtf8(payload)]),
  async extend(place, _, content) {
    await new FeedWriter(configOf(place, name)).append(TODAY)
    return [...content, [(content.at(-1)?.[0] ?? -1) + 1, TODAY]]
  },
})

export const RULINGS: Record<string, Sample> = {
  'feed that was dropped and started afresh': ruled('dropped', async (writer, place) => {
    await writer.appendMany(['dropped', 'dropped too'])
    await writer.drop()
    await new FeedWriter(configOf(place, 'dropped')).append('afresh')
    return [[2, 'afresh']]
  }),

  'resolved fork': ruled('forked', async (writer, place) => {
    await writer.append('sent second')
    const relay = await openRelay()
    await new FeedWriter(configOf({ ...place, store: relay }, 'forked')).append('sent first')
    await whileConnected(place.store, relay, async (link) => {
      await link.flushed()
      await writer.resolveForks()
    })
    return [
      [0, 'sent first'],
      [1, 'sent second'],
    ]
  }),
}
