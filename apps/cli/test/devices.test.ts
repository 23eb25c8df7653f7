import { join } from 'node:path'
import { toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { startModule } from '@skep/testing'
import { expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { workspace } from './skep.js'

/** Writes to three structures without a pause until its input ends, and from then on prints what it sees in them. */
const DEVICE = `
  import { setTimeout } from 'node:timers/promises'
  import { ChannelManager } from '@skep/channels'
  import { DocSynchronizer } from '@skep/doc-sync'
  import { connect } from '@skep/network'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineReader, TimelineWriter } from '@skep/timeline'

  const [folder, key, relay, ...users] = process.argv.slice(1)
  const [store, signer] = [await openStore({ name: folder }), createSigner(key)]
  const connection = connect(store, relay)
  const feedOf = (user) => ({ user, name: 'shared' })
  const feed = feedOf(signer.address)
  const patiently = (call) => call().catch((error) => {
    if (!['REMOTE_FAILED', 'TIMEOUT'].includes(error.code)) throw error
    return setTimeout(50).then(() => patiently(call))
  })

  const timeline = new TimelineWriter({ store, feed, signer })
  const sources = users.filter((user) => user !== signer.address).map(feedOf)
  const doc = await patiently(() => DocSynchronizer.init({ store, signer, feed, sources, doc: { items: [] } }))
  const channels = new ChannelManager({ store, signer, defaultOwner: null })
  await patiently(() => channels.createChannel('chat', { writers: users }))
  for (const user of users) new TimelineReader({ store, feed: feedOf(user) }).live().subscribe()

  let isWriting = true
  process.stdin.resume().on('end', () => (isWriting = false))
  while (isWriting) {
    const id = crypto.randomUUID()
    await patiently(() => timeline.addChapter({ content: { id, padding: id.repeat(500) } }))
    doc.change((d) => d.items.push(id))
    await patiently(() => doc.push())
    await patiently(() => channels.postToChannel('chat', { type: 'note', id }))
    console.log(JSON.stringify({ saved: id, state: connection.current.state }))
    await setTimeout(20)
  }
  for (;;) {
    const seen = { timeline: [], doc: doc.value.items }
    for (const user of users) {
      for await (const { content } of new TimelineReader({ store, feed: feedOf(user) }).createIterator()) seen.timeline.push(content.id)
    }
    seen.channel = (await channels.getObjects({ channelId: 'chat', owner: null, count: 100000 })).map(({ data }) => data.id)
    console.log(JSON.stringify({ seen }))
    await setTimeout(200)
  }`

test('two devices and a relay, each killed in turn in mid-sync, converge with nothing acknowledged lost', async () => {
  const space = workspace()
  let relay = await runNode(space)
  const [address] = relay.addresses
  const signers = [createSigner(), createSigner()]
  const runs = []
  const start = (i) => {
    const args = [
      join(space.cwd, `device-${i}`),
      toHex(signers[i].privateKey),
      address,
      ...signers.map((s) => s.address),
    ]
    const program = startModule(DEVICE, import.meta.dirname, args)
    let failure = ''
    program.ended.then(({ code, stderr }) => (failure = code === null ? '' : stderr))
    const reports = () => (failure ? expect.unreachable(failure) : program.lines.map((line) => JSON.parse(line)))
    runs.push(reports)
    return { ...program, reports }
  }
  const writesMore = async ({ reports }, state) => {
    const from = reports().length
    await expect
      .poll(
        () =>
          reports()
            .slice(from)
            .filter((one) => one.state === state).length,
      )
      .toBeGreaterThan(3)
  }
  const devices = [start(0), start(1)]
  const allWrite = (state) => Promise.all(devices.map((device) => writesMore(device, state)))

  for (const i of [0, 1]) {
    await allWrite('connected')
    devices[i].child.kill('SIGKILL')
    await devices[i].ended
    devices[i] = start(i)
  }
  await allWrite('connected')
  await relay.stop('SIGKILL')
  await allWrite('retrying')
  relay = await runNode(space, '--port', address.split('/')[4], '--wsport', '0')
  await allWrite('connected')
  for (const { child } of devices) child.stdin.end()

  const views = () => devices.map(({ reports }) => reports().at(-1).seen)
  await expect.poll(views).not.toContain(undefined)
  const acknowledged = runs.flatMap((reports) => reports().flatMap(({ saved }) => saved ?? []))
  const all = expect.arrayContaining(acknowledged)
  await expect.poll(views).toEqual([0, 1].map(() => ({ timeline: all, doc: all, channel: all })))
  await expect.poll(() => new Set(views().map((view) => JSON.stringify(view))).size).toBe(1)
  for (const ids of Object.values(views()[0])) expect(new Set(ids).size).toBe(ids.length)
  expect(await (await fetch(`${relay.http}/metrics`)).text()).toContain('\nskep_sync_violations_total 0\n')
}, 300_000)
