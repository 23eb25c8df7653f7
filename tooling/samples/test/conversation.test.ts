import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { openStore } from '@skep/store'
import { SyncHost } from '@skep/sync'
import { closing, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { converse, framesOf, parseFrame, SIGNERS } from '../src/conversation.js'

const RELEASE = join(import.meta.dirname, '../releases/0.1.0')
const { greetings, exchanges, results } = JSON.parse(readFileSync(join(RELEASE, 'sync.json'), 'utf8'))

/** The requests that a later side makes of its own accord: a ping, and the announcement of its version. */
const ASIDES = ['050000', `0500010009${Buffer.from('version|2').toString('hex')}`]
/** How 0.1.0 answers a request for a stream that it does not have. */
const NO_SUCH_STREAM = exchanges.at(-1)[1].hex

/** Plays the part of `role` in the recording, and expects today's code, on `stream`, to say what the other side said. */
function standIn(role) {
  const [heard, said] = [new TransformStream(), new TransformStream()]
  const writer = said.writable.getWriter()
  const write = (hex) => void writer.write(Buffer.from(numberOf(hex.length / 2) + hex, 'hex')).catch(() => {})
  const send = (id, hex) => write(hex.slice(0, 2) + numberOf(id) + hex.slice(2))

  async function* listen() {
    let hasGreeted = false
    for await (const bytes of heard.readable) {
      for (const frame of framesOf(bytes)) {
        const { id, hex } = parseFrame(frame)
        if (ASIDES.includes(hex)) send(id, NO_SUCH_STREAM)
        else if (hasGreeted) yield { id, hex }
        // The name of the protocol, its version and the key. The store's id follows.
        else expect(frame.toString('hex', 0, 30)).toBe(greetings[role === 'app' ? 'node' : 'app'].slice(0, 60))
        hasGreeted = true
      }
    }
  }

  async function play() {
    const frames = listen()
    write(greetings[role])
    for (const [i, exchange] of exchanges.entries()) {
      let id = i + 1
      for (const { from, hex } of exchange) {
        if (from === role) send(id, hex)
        else {
          const { value } = await frames.next()
          expect(value.hex, `exchange ${i}`).toBe(hex)
          id = value.id
        }
      }
    }
  }
  return { stream: { readable: said.readable, writable: heard.writable }, played: play() }
}

const numberOf = (number) => number.toString(16).padStart(8, '0')

test('a node answers an app of 0.1.0 with the very bytes that a node of 0.1.0 did', async () => {
  const name = tempFolder()
  cpSync(join(RELEASE, 'plain'), name, { recursive: true })
  const store = closing(await openStore({ name }))
  const { stream, played } = standIn('app')

  const [app] = await Promise.all([new SyncHost({ store, signer: SIGNERS.node }).open(stream), played])

  expect(app.version).toBe(1)
})

test('an app asks a node of 0.1.0 with the very bytes that an app of 0.1.0 did, and learns the same', async () => {
  const store = closing(await openStore())
  const { stream, played } = standIn('node')

  const [learnt] = await Promise.all([new SyncHost({ store, signer: SIGNERS.app }).open(stream).then(converse), played])

  expect(learnt).toEqual(results)
})
