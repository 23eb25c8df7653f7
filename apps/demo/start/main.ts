/** `pnpm start`: runs a node and serves the demo, both on loopback, until it is interrupted. */
import { once } from 'node:events'
import { createServer } from 'node:net'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { messageOf } from '@skep/errors'
import { runNode } from './node.js'
import { serveApp } from './serve.js'

// The ports are fixed, because a browser keeps its data by origin, and invite links have the origin in them.
const OPTIONS = {
  port: { type: 'string', default: '4800' },
  'node-port': { type: 'string', default: '4801' },
  datadir: { type: 'string', default: fileURLToPath(new URL('../.skep', import.meta.url)) },
} as const

async function freePort(flag: string, text: string): Promise<number> {
  const port = Number(text)
  if (!/^\d+$/.test(text) || port > 65_535) throw new Error(`${flag} must be a port from 0 to 65535, but is "${text}".`)
  const probe = createServer()
  await once(probe.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    const problem =
      error.code === 'EADDRINUSE' ? 'is taken. Is the demo running already?' : `is refused (${error.code}).`
    throw new Error(`Port ${port} ${problem} Stop what has it, or choose another: pnpm start ${flag} PORT`)
  })
  await once(probe.close(), 'close')
  return port
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: OPTIONS })
  const port = await freePort('--port', values.port)
  const nodePort = await freePort('--node-port', values['node-port'])
  if (port === nodePort && port !== 0) throw new Error('--port and --node-port must differ.')
  const datadir = resolve(process.env.INIT_CWD ?? '.', values.datadir)

  const interrupted = new Promise<void>((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop())
  })
  const node = await runNode(nodePort, datadir)
  try {
    const app = await serveApp(port, node.address)
    console.log(`\nThe Skep demo is running. Open\n\n  ${app.url}\n`)
    console.log(`Its node keeps encrypted chunks in ${datadir}. Press Ctrl+C to stop.`)
    const errors = await Promise.race([interrupted, node.ended])
    await app.close()
    if (errors !== undefined) throw new Error(`The node has stopped. ${errors}`)
  } finally {
    await node.stop()
  }
}

await main().catch((error) => {
  console.error(messageOf(error))
  process.exitCode = 1
})
