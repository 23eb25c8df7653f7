import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { openStore } from '@skep/store'
import { SyncHost } from '@skep/sync'
import { closing, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { ANNOUNCEMENT, converse, framesOf, parseFrame, SIGNERS } from '../src/conversation.js'

const RELEASES = join(import.meta.dirname, '../releases')
/** The requests that a side makes of its own accord: a ping, and the announcement of its version. */
const ASIDES = ['050000', ANNOUNCEMENT]
/** The number of the exchange in which the recorded side announces its version. */
const ANNOUNCING = 1000

/** Plays the part of `role` in the recording, and expects today's code, on `stream`, to say what the other side said. */
function standIn({ version = 1, greetings, exchanges }, role) {
  const noSuchStream = exchanges.find(([{ hex }]) => hex.endsWith(Buffer.from('no|such').toString('hex')))[1].hex
  const [heard, said] = [new TransformStream(), new TransformStream()]
  const writer = said.writable.getWriter()
  const write = (hex) => void writer.write(Buffer.from(numberOf(hex.length / 2) + hex, 'hex')).catch(() => {})
  const send = (id, hex) => write(hex.slice(0, 2) + numberOf(id) + hex.slice(2))

  async function* listen() {
    let hasGreeted = false
    for await (const bytes of heard.readable) {
      for (const frame of framesOf(bytes)) {
        const { id, hex } = parseFrame(frame)
        if (ASIDES.includes(hex)) send(id, noSuchStream)
        else if (hasGreeted && id === ANNOUNCING) continue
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
    if (version > 1) send(ANNOUNCING, ANNOUNCEMENT)
    for (const [i, exchange] of exchanges.entries()) {
      let id = i + 1
      for (const { from, hex } of exchange) {
        if (from === role) send(id, hex)
        else {
          const { value } = await frames.next()
          expect(withoutEpochs(value.hex), `exchange ${i}`).toBe(withoutEpochs(hex))
          id = value.id
        }
      }
    }
  }
  return { stream: { readable: said.readable, writable: heard.writable }, played: play() }
}

const numberOf = (number) => number.toString(16).padStart(8, '0')

/** A checkpoint begins with a number that each opening of a store draws at random. This takes it out, with the length before it. */
function withoutEpochs(hex) {
  const frame = Buffer.from(hex, 'hex').toString('latin1')
  return Buffer.from(frame.replace(/..\d+(?=-\d+-\d+:\d)/gs, ''), 'latin1').toString('hex')
}

describe.each(readdirSync(RELEASES))('with release %s', (release) => {
  const recording = JSON.parse(readFileSync(join(RELEASES, `../conversations/${release}.json`), 'utf8'))

  test('a node answers its app with the very bytes that its own node did', async () => {
    const name = tempFolder()
    cpSync(join(RELEASES, release, 'plain'), name, { recursive: true })
    const store = closing(await openStore({ name }))
    const { stream, played } = standIn(recording, 'app')

    const [app] = await Promise.all([new SyncHost({ store, signer: SIGNERS.node }).open(stream), played])

    expect(app.version).toBe(recording.version ?? 1)
  })

  test('an app asks its node with the very bytes that its own app did, and learns the same', async () => {
    const store = closing(await openStore())
    const { stream, played } = standIn(recording, 'node')

    const opening = new SyncHost({ store, signer: SIGNERS.app }).open(stream)
    const [learnt] = await Promise.all([opening.then(converse), played])

    expect(learnt).toEqual(recording.results)
  })
})
