/** Fills a space with people, each of whom has two devices, through the public API. */
import { ChannelManager } from '@skep/channels'
import { openAccount, type Space } from '@skep/spaces'
import { openStore, type Store } from '@skep/store'

export const CHANNEL = 'chat'
const POSTS_EACH = 5

/** Resolves to the ids of those who have posted, from both their devices. The others are admitted, and never look. */
export async function fill(space: Space, relay: Store, people: number, posters: number): Promise<string[]> {
  const invite = await space.createInvite({ uses: people })
  const ids: string[] = []
  for (let i = 0; i < people; i++) {
    const stores = [await openStore(), await openStore()] as const
    const links = stores.map((store) => store.connect(relay))
    const laptop = await openAccount({ store: stores[0], name: `Member ${i}` })
    const phone = await openAccount({ store: stores[1], deviceInvite: await laptop.createDeviceInvite() })
    await laptop.listDevices()
    const joining = laptop.join(invite, { timeout: Infinity })
    if (i < people - posters) {
      joining.catch(() => {})
      await admitted(space, laptop.id)
    } else {
      await joining
      for (const [j, account] of [laptop, phone].entries()) {
        const channels = new ChannelManager({ space: await account.openSpace(space.id) })
        for (let n = 0; n < POSTS_EACH; n++) await channels.postToChannel(CHANNEL, { text: `post ${n}` })
        await links[j]?.flushed()
      }
      ids.push(laptop.id)
    }
    await Promise.all([laptop.close(), phone.close()])
    await Promise.all(stores.map((store) => store.close()))
  }
  return ids
}

function admitted(space: Space, id: string): Promise<void> {
  return new Promise((resolve) => {
    const listening = space.members.subscribe((members) => {
      if (members.some((member) => member.id === id)) queueMicrotask(() => resolve(listening.unsubscribe()))
    })
  })
}
