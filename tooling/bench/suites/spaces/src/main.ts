/** A space of 200 people with two devices each: joining it, opening it, removing a member, and writing. */
import { setTimeout } from 'node:timers/promises'
import { report, seconds, withFolder } from '@skep/bench'
import { ChannelManager } from '@skep/channels'
import { connect, type NodeConnection } from '@skep/network'
import { startNode } from '@skep/network/node'
import { openAccount } from '@skep/spaces'
import { openStore, type Store } from '@skep/store'
import { startProxy } from '@skep/testing/proxy'
import { CHANNEL, fill } from './crowd.js'
import { compareWrites } from './writes.js'

const MEMBERS = Number(process.env.SKEP_BENCH_MEMBERS ?? 200)
const POSTERS = Number(process.env.SKEP_BENCH_POSTERS ?? 10)
const SCREEN = 50
/** Long enough that work on either side is not counted as waiting for the other. */
const ROUND_TRIP = 300

const relay = await openStore()
const node = await startNode({ store: relay, listen: ['/ip4/127.0.0.1/tcp/0/ws'] })

/** Runs `work` on a connection that is ready. Without a delay it gives time and bytes, and with one the round trips. */
async function measure<T>(
  label: string,
  store: Store,
  roundTrip: number,
  work: (connection: NodeConnection) => Promise<T>,
): Promise<T> {
  const proxy = await startProxy(node.addresses[0] as string, { roundTrip })
  const connection = connect(store, proxy.address)
  await connection.flushed()
  const before = { ...proxy.carried, roundTrips: proxy.roundTrips }
  const used = process.cpuUsage()
  let result: T | undefined
  const time = await seconds(async () => {
    result = await work(connection)
  })
  if (roundTrip > 0) report(`${label}: round trips`, proxy.roundTrips - before.roundTrips, '')
  else {
    report(`${label}: time`, 1000 * time, 'ms')
    const { user, system } = process.cpuUsage(used)
    report('  processor time of all the parties', (user + system) / 1000, 'ms')
    report('  sent', (proxy.carried.up - before.up) / 1000, 'kB')
    report('  received', (proxy.carried.down - before.down) / 1000, 'kB')
  }
  await connection.close()
  proxy.close()
  return result as T
}

await withFolder(async (folder) => {
  const store = await openStore({ name: `${folder}/owner` })
  let link = store.connect(relay)
  const space = await (await openAccount({ store, name: 'Owner' })).createSpace({ name: 'Hives' })
  const posters = await fill(space, relay, MEMBERS - 1, POSTERS)
  const members = await space.listMembers()
  console.log(
    `  ${members.length} members, ${members.flatMap(({ devices }) => devices).length} devices, of which ${2 * POSTERS} have posted`,
  )

  for (const roundTrip of [0, ROUND_TRIP]) {
    const name = `${folder}/guest-${roundTrip}`
    const invite = await space.createInvite()
    let guest = await openStore({ name })
    const account = await openAccount({ store: guest })
    const joined = await measure('joining', guest, roundTrip, () => account.join(invite, { timeout: Infinity }))
    const channels = new ChannelManager({ space: joined })
    for (const when of ['for the first time', 'again']) {
      await measure(`reading the last ${SCREEN} posts, ${when}`, guest, roundTrip, async () => {
        const posts = await channels.getObjects({ channelId: CHANNEL, count: SCREEN })
        if (posts.length === 0) throw new Error('The posts are missing.')
      })
    }
    await account.close()
    await guest.close()
    guest = await openStore({ name })
    await measure('opening after a restart', guest, roundTrip, async () =>
      (await openAccount({ store: guest })).openSpace(space.id),
    )
    await guest.close()

    await link.close()
    await measure('removing a member, until the relay has it', store, roundTrip, async (connection) => {
      await space.removeMember(posters.pop() as string)
      await connection.flushed()
    })
    link = store.connect(relay)
  }

  await link.close()
  await setTimeout(100)
  await compareWrites(space)
  await store.close()
})
await node.close()
await relay.close()
