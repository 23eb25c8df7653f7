/** A transfer on a phone's poor link, and small reads beside it. */
import { setTimeout } from 'node:timers/promises'
import { median, report, seconds } from '@skep/bench'
import { getBlob, putBlob } from '@skep/blobs'
import { randomBytes, toHex } from '@skep/hex'
import { connect } from '@skep/network'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { startProxy } from '@skep/testing/proxy'

const LINK = { rate: 30_000, roundTrip: 300 }

export async function slowLink(size: number): Promise<void> {
  const measure = async (way: 'upload' | 'download'): Promise<void> => {
    const [relay, app] = [await openStore(), await openStore()]
    const node = await startNode({ store: relay, listen: ['/ip4/127.0.0.1/tcp/0/ws'] })
    const proxy = await startProxy(node.addresses[0] as string, LINK)
    const connection = connect(app, proxy.address)
    await connection.ready()
    const reference = await putBlob(way === 'upload' ? app : relay, randomBytes(size))

    let time = 0
    const transfer = seconds(() => (way === 'upload' ? connection.flushed() : getBlob(app, reference))).then(
      (taken) => {
        time = taken
      },
    )
    const reads: number[] = []
    while (time === 0) {
      await Promise.race([setTimeout(2000), transfer])
      if (time === 0) reads.push(1000 * (await seconds(() => app.get(toHex(randomBytes(32))))))
    }
    if (proxy.connections > 1) throw new Error(`The ${way} took ${proxy.connections} connections.`)
    report(`${size / 1e6} MB ${way} at 30 kB/s and 300 ms: share of the link`, size / time / LINK.rate, '×', {
      atLeast: 0.8,
    })
    report(`  a small read during the ${way}: median`, median(reads), 'ms')
    report('  longest', Math.max(...reads), 'ms')
    await Promise.all([app.close(), relay.close()])
    proxy.close()
  }
  await Promise.all([measure('upload'), measure('download')])
}
