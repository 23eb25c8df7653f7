import { isSkepError } from '@skep/errors'
import { concatBytes } from '@skep/hex'
import { delay, onAbort } from '@skep/internal/async'
import { encodeStamp } from '@skep/postage'
import { dropSocket, openSocket, TAKES_HEADERS } from '#socket'
import { type Http, isSuccess, jsonOf } from './http.js'
import { pages } from './pages.js'
import type { Parcel, Upload } from './upload.js'

/** Chunks that went through one socket, and the tag under which Bee counts their receipts. */
interface Consignment {
  tag: number
  size: number
}

export interface StreamOptions {
  batchId: string
  signal: AbortSignal | undefined
  onStored(upload: Upload): void
}

/** Below this, making, polling and deleting a tag costs as much as it saves. */
const FEWEST_CHUNKS = 32
/** Bee pushes nothing of a socket's chunks before it closes, so several short ones keep it busier than one long one. */
const CHUNKS_PER_SOCKET = 256
/** How long a node whose stream has failed is left alone. */
const PAUSE = 600_000

/**
 * Sends content through the WebSocket `/chunks/stream`. Bee acknowledges a message once it has queued the chunk, and never
 * says if the push then fails. So every socket gets a tag, and its chunks count as stored only when that tag has a receipt
 * for each. This is a short cut: whatever it cannot confirm goes by single requests, which say exactly what is wrong.
 */
export class ChunkStream {
  readonly #http: Http
  /** By identity, the chunks whose call was aborted while Bee pushed them. The next call waits for the same tag. */
  readonly #underWay = new Map<string, Consignment>()
  #pausedUntil = 0

  constructor(http: Http) {
    this.#http = http
  }

  /** Resolves to the parcels that have no receipt. */
  async send(parcels: readonly Parcel[], options: StreamOptions): Promise<Parcel[]> {
    const left = new Set(parcels)
    let confirming = Promise.resolve()
    // In Bee's own order, so that a tag which is merely waiting its turn does not look stuck.
    const confirm = (consignment: Consignment, group: readonly Parcel[]): void => {
      for (const { upload } of group) this.#underWay.set(upload.identity, consignment)
      confirming = confirming.then(async () => {
        const isStored = await this.#receipts(consignment, options.signal)
        for (const parcel of group) {
          this.#underWay.delete(parcel.upload.identity)
          if (isStored && left.delete(parcel)) options.onStored(parcel.upload)
        }
        await this.#deleteTag(consignment.tag, options.signal)
      })
      confirming.catch(() => {})
    }

    const { resumed, fresh } = this.#divide(parcels)
    for (const [consignment, group] of resumed) confirm(consignment, group)
    try {
      for (const group of fresh.length < FEWEST_CHUNKS ? [] : pages(fresh, CHUNKS_PER_SOCKET)) {
        const tag = await this.#dispatch(group, options)
        if (tag === undefined) break
        confirm({ tag, size: group.length }, group)
      }
    } finally {
      await confirming
    }
    return [...left]
  }

  #divide(parcels: readonly Parcel[]): { resumed: Map<Consignment, Parcel[]>; fresh: Parcel[] } {
    const [resumed, fresh] = [new Map<Consignment, Parcel[]>(), [] as Parcel[]]
    for (const parcel of parcels) {
      const consignment = this.#underWay.get(parcel.upload.identity)
      if (consignment === undefined) fresh.push(parcel)
      else if (resumed.has(consignment)) resumed.get(consignment)?.push(parcel)
      else resumed.set(consignment, [parcel])
    }
    return { resumed, fresh }
  }

  /** Resolves to the tag, if the node has taken every chunk. */
  async #dispatch(parcels: readonly Parcel[], { batchId, signal }: StreamOptions): Promise<number | undefined> {
    const http = this.#http
    const headers = { ...http.headers, ...(!parcels[0]?.stamp && { 'swarm-postage-batch-id': batchId }) }
    if (Date.now() < this.#pausedUntil || (!TAKES_HEADERS && Object.keys(headers).length > 0)) return undefined

    const { uid: tag } = await this.#ask('/tags', 'POST', signal)
    if (typeof tag === 'number') {
      // Bee before 2.8.1 reads only the header, and a browser can send only the query.
      const url = `${http.url.replace(/^http/, 'ws')}/chunks/stream?swarm-tag=${tag}`
      const open = (): WebSocket => openSocket(url, { ...headers, 'swarm-tag': String(tag) })
      const messages = parcels.map(({ upload: { body }, stamp }) =>
        stamp ? concatBytes([encodeStamp(stamp), body]) : body,
      )
      if (await transmit(open, messages, http.timeout, signal)) return tag
      await this.#deleteTag(tag, signal)
    }
    signal?.throwIfAborted()
    this.#pausedUntil = Date.now() + PAUSE
    return undefined
  }

  /** Whether each chunk gets a receipt. Bee counts none for a chunk that it gave up on, so the wait ends on silence. */
  async #receipts({ tag, size }: Consignment, signal: AbortSignal | undefined): Promise<boolean> {
    const started = Date.now()
    for (let [before, since] = [0, started]; Date.now() - since < this.#http.timeout; ) {
      const { synced, seen } = await this.#ask(`/tags/${tag}`, 'GET', signal)
      // A chunk is "seen" if it was queued already, and its receipt then goes to another tag.
      if (typeof synced !== 'number' || (typeof seen === 'number' && seen > 0)) return false
      if (synced >= size) return true
      if (synced > before) [before, since] = [synced, Date.now()]
      await delay(Math.min(1000, 10 + (Date.now() - started) / 10), signal)
    }
    this.#pausedUntil = Date.now() + PAUSE
    return false
  }

  async #deleteTag(tag: number, signal: AbortSignal | undefined): Promise<void> {
    await this.#ask(`/tags/${tag}`, 'DELETE', signal)
  }

  /** The answer, which is empty if the node refuses or fails. */
  async #ask(
    path: string,
    method: 'GET' | 'POST' | 'DELETE',
    signal: AbortSignal | undefined,
  ): Promise<Record<string, unknown>> {
    try {
      const reply = await this.#http.send(path, { method, signal })
      return isSuccess(reply) ? jsonOf(reply) : {}
    } catch (error) {
      if (isSkepError(error, 'REMOTE_FAILED') && !signal?.aborted) return {}
      throw error
    }
  }
}

/** Resolves to whether every message was acknowledged, with no silence longer than `timeout`. */
function transmit(
  open: () => WebSocket,
  messages: readonly Uint8Array[],
  timeout: number,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  return new Promise<boolean>((resolve) => {
    const socket = open()
    let [acknowledged, heard] = [0, Date.now()]
    let unlisten: (() => void) | undefined
    const finish = (): void => {
      clearInterval(timer)
      unlisten?.()
      dropSocket(socket)
      resolve(acknowledged >= messages.length)
    }
    const timer = setInterval(() => Date.now() - heard > timeout && finish(), Math.min(timeout, 1000))
    socket.onclose = finish
    socket.onerror = finish
    socket.onopen = () => {
      for (const message of messages) socket.send(message as Uint8Array<ArrayBuffer>)
    }
    socket.onmessage = () => {
      heard = Date.now()
      if (++acknowledged === messages.length) finish()
    }
    unlisten = onAbort(signal, finish)
  })
}
