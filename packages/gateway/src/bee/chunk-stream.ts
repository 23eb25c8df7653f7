import { messageOf } from '@skep/errors'
import type { WebSocket } from 'ws'

const CLOSE = { unsupportedData: 1003, internalError: 1011 } as const
/** A close frame has room for 123 bytes. */
const LONGEST_REASON = 123
/** With this many waiting, the client is held back by TCP. */
const MOST_WAITING = 256

/**
 * Answers each message with an empty one, in order, once it is kept. The first failure closes the socket.
 * @param keep - Stores the messages that came while the last ones were stored: all of them, or none.
 */
export function receiveChunks(socket: WebSocket, keep: (messages: readonly Uint8Array[]) => Promise<void>): void {
  const waiting: (Uint8Array | 'text')[] = []
  let [isWorking, hasFailed] = [false, false]

  const fail = (code: number, reason: string): void => {
    hasFailed = true
    socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, LONGEST_REASON))
  }

  async function take(messages: typeof waiting): Promise<void> {
    const isAlone = messages.length === 1
    try {
      if (messages.every((message) => message !== 'text')) {
        await keep(messages)
        for (const _ of messages) socket.send(Buffer.alloc(0))
        return
      }
      if (isAlone) return fail(CLOSE.unsupportedData, 'A chunk must be a binary message.')
    } catch (error) {
      if (isAlone) return fail(CLOSE.internalError, messageOf(error))
    }
    // Those before the bad one are owed their answers.
    for (const message of messages) if (!hasFailed) await take([message])
  }

  async function work(): Promise<void> {
    isWorking = true
    while (waiting.length > 0 && !hasFailed) {
      await take(waiting.splice(0))
      socket.resume()
    }
    isWorking = false
  }

  socket.on('message', (message: Buffer, isBinary) => {
    if (hasFailed) return
    if (waiting.push(isBinary ? message : 'text') >= MOST_WAITING) socket.pause()
    if (!isWorking) void work()
  })
}
