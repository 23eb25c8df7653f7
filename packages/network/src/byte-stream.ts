import type { Stream } from '@libp2p/interface'
import type { ByteStream } from '@skep/sync'

const READ_AHEAD = 4 << 20

/** A libp2p stream as web streams, with back-pressure both ways. Cancelling or aborting resets it. */
export function toByteStream(stream: Stream): ByteStream {
  let isReading = true
  const reset = (): void => {
    isReading = false
    stream.abort(new Error('The stream was given up.'))
  }
  const readable = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        const end = (): void => {
          if (isReading) controller.close()
          isReading = false
        }
        stream.addEventListener('message', ({ data }) => {
          if (!isReading) return
          for (const piece of data instanceof Uint8Array ? [data] : data) controller.enqueue(piece)
          if ((controller.desiredSize ?? 0) <= 0 && stream.readStatus === 'readable') stream.pause()
        })
        stream.addEventListener('end', end)
        if (stream.readableEnded) end()
      },
      pull: () => (stream.readStatus === 'paused' ? stream.resume() : undefined),
      cancel: reset,
    },
    { highWaterMark: READ_AHEAD, size: (piece) => piece.length },
  )

  let wake = (): void => {}
  stream.addEventListener('drain', () => wake())
  stream.addEventListener('close', () => wake())
  const writable = new WritableStream<Uint8Array>({
    async write(bytes) {
      stream.send(bytes)
      while (stream.writableNeedsDrain && stream.status === 'open') {
        await new Promise<void>((resolve) => {
          wake = resolve
        })
      }
    },
    close: () => stream.close(),
    abort: reset,
  })
  return { readable, writable }
}
