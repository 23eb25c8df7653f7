import { createRequire } from 'node:module'
import type { Worker } from 'node:worker_threads'
import { concatBytes } from '@skep/hex'

/** Chunks end to end. The worker answers each job, in order, with their addresses. */
export interface Job {
  bytes: Uint8Array<ArrayBuffer>
  lengths: number[]
}

/** Fewer chunks than this are hashed before a message could make the round trip. */
const SMALLEST_JOB = 32
/** A thread takes as long to start as about this many chunks take to hash. */
const CHUNKS_BEFORE_STARTING = 1024
/** Beyond this, the main thread cannot keep them fed. */
const MOST_THREADS = 4
const IDLE_TIME = 2000

let pool: Thread[] = []
let offered = 0
let idleTimer: NodeJS.Timeout | undefined

/**
 * Shares chunks among worker threads, or returns `undefined` if this thread should hash them: when they are few, while
 * the workers are starting, or where there can be none. Workers never keep the process alive, and end when idle.
 */
export function offload(chunks: readonly Uint8Array[]): Promise<Uint8Array> | undefined {
  if (chunks.length < SMALLEST_JOB) return undefined
  offered += chunks.length
  if (offered > CHUNKS_BEFORE_STARTING && pool.length === 0)
    pool = Array.from({ length: threadCount() }, () => new Thread())
  idleTimer = idleTimer?.refresh() ?? setTimeout(retire, IDLE_TIME).unref()

  const ready = pool.filter((thread) => thread.isReady)
  if (ready.length === 0) return undefined
  const share = Math.ceil(chunks.length / ready.length)
  return Promise.all(ready.map((thread, i) => thread.hash(chunks.slice(i * share, (i + 1) * share)))).then(concatBytes)
}

/** `SKEP_THREADS` overrides it, and 1 means the main thread alone. */
function threadCount(): number {
  const os: typeof import('node:os') = createRequire(import.meta.url)('node:os')
  const count = Number.parseInt(process.env.SKEP_THREADS ?? '', 10) || Math.min(os.availableParallelism(), MOST_THREADS)
  return count > 1 ? count : 0
}

function retire(): void {
  if (pool.some((thread) => thread.isBusy)) return void idleTimer?.refresh()
  for (const thread of pool.splice(0)) thread.end()
  offered = 0
  idleTimer = undefined
}

class Thread {
  /** The worker sets this. A message would not do: hashing what is in memory never lets the event loop turn. */
  readonly #ready = new Int32Array(new SharedArrayBuffer(4))
  readonly #worker: Worker | undefined
  readonly #jobs: { resolve(addresses: Uint8Array): void; reject(error: unknown): void }[] = []

  constructor() {
    try {
      const threads: typeof import('node:worker_threads') = createRequire(import.meta.url)('node:worker_threads')
      this.#worker = new threads.Worker(new URL('./hash-worker.node.js', import.meta.url), {
        execArgv: [],
        workerData: this.#ready,
      })
    } catch {
      return
    }
    this.#worker.on('message', (addresses: Uint8Array) => {
      this.#jobs.shift()?.resolve(addresses)
      if (!this.isBusy) this.#worker?.unref()
    })
    this.#worker.on('error', (error) => {
      Atomics.store(this.#ready, 0, 0)
      for (const job of this.#jobs.splice(0)) job.reject(error)
    })
    this.#worker.unref()
  }

  /** False for good if it cannot start, as in a bundle that lacks its file. */
  get isReady(): boolean {
    return Atomics.load(this.#ready, 0) === 1
  }

  get isBusy(): boolean {
    return this.#jobs.length > 0
  }

  hash(chunks: readonly Uint8Array[]): Promise<Uint8Array> {
    const job: Job = { bytes: concatBytes(chunks), lengths: chunks.map((chunk) => chunk.length) }
    this.#worker?.ref()
    this.#worker?.postMessage(job, [job.bytes.buffer])
    return new Promise((resolve, reject) => this.#jobs.push({ resolve, reject }))
  }

  end(): void {
    void this.#worker?.terminate()
  }
}
