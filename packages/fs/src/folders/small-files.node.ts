import { Worker } from 'node:worker_threads'

/** Files of up to this size are read ahead, whole. */
export const SMALL_FILE: number = 256 << 10

/** Where a file is in {@link Answer.bytes}, and what `stat` says of it. */
export interface Found {
  offset: number
  size: number
  mode: number
  mtimeMs: number
}

/** What the worker sends for each list of paths. */
export interface Answer {
  files: (Found | undefined)[]
  bytes: Uint8Array<ArrayBuffer>
}

export interface SmallFile {
  stats: Found
  content: Uint8Array
}

/** A thread takes as long to start as it saves on about this many files. */
const FILES_BEFORE_STARTING = 256
/** Ends the thread of a reader that was abandoned without being closed. */
const IDLE_TIME = 5000

/**
 * Reads small files on a thread of its own. Blocking calls cost a fifth of what Node's asynchronous ones do, but on the
 * main thread they would stall the event loop, and deadlock on a mount that this process serves.
 */
export class SmallFileReader {
  readonly #waiting: ((answer?: Answer) => void)[] = []
  #worker: Worker | undefined
  #idleTimer: NodeJS.Timeout | undefined
  #asked = 0

  /**
   * Never rejects. It leaves out each file that the caller must read for itself: one that is large or cannot be read, and
   * all of them while they are few, or where there can be no thread, as in a bundle that lacks its file.
   */
  async read(paths: string[]): Promise<(SmallFile | undefined)[]> {
    this.#asked += paths.length
    if (this.#asked > FILES_BEFORE_STARTING) this.#worker ??= this.#start()
    const worker = this.#worker
    if (worker === undefined) return []
    const answer = await new Promise<Answer | undefined>((resolve) => {
      this.#waiting.push(resolve)
      worker.ref()
      worker.postMessage(paths)
    })
    if (answer === undefined) return []
    const { files, bytes } = answer
    return files.map(
      (found) => found && { stats: found, content: bytes.subarray(found.offset, found.offset + found.size) },
    )
  }

  close(): void {
    clearTimeout(this.#idleTimer)
    void this.#worker?.terminate()
    this.#worker = undefined
    for (const resolve of this.#waiting.splice(0)) resolve()
  }

  #start(): Worker | undefined {
    const giveUp = (): undefined => {
      this.#asked = Number.NEGATIVE_INFINITY
      this.close()
    }
    try {
      const worker = new Worker(new URL('./read-worker.node.js', import.meta.url), { execArgv: [] })
      this.#idleTimer = setTimeout(() => this.#waiting.length === 0 && this.close(), IDLE_TIME).unref()
      return worker.on('error', giveUp).on('message', (answer: Answer) => {
        if (worker !== this.#worker) return
        this.#waiting.shift()?.(answer)
        if (this.#waiting.length === 0) worker.unref()
        this.#idleTimer?.refresh()
      })
    } catch {
      return giveUp()
    }
  }
}
