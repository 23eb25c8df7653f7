import { deriveKey, splitBlob } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { concatBytes } from '@skep/hex'
import { createSigner, type Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import {
  type Answer,
  decodeAnswer,
  decodeRequest,
  encodeAnswer,
  encodeRequest,
  type Request,
  type Ticket,
} from '../format/invite.js'
import { type Identity, sealTo } from '../identity.js'
import { LARGEST_REQUEST, MOST_REQUESTS } from '../limits.js'
import { Mailbox, rootOf } from '../mailbox.js'

/** Where those who have an invite leave their requests, and where its issuer leaves an answer for each. */
export class Lobby {
  /** The key that the invite's seed gives. Its address is the invite's id. */
  readonly signer: Signer
  readonly requests: Mailbox
  readonly #store: Store
  readonly #secret: Uint8Array
  readonly #issuer: string
  readonly #log: string

  constructor(store: Store, { seed, log, device }: Pick<Ticket, 'seed' | 'log' | 'device'>) {
    this.#store = store
    this.#secret = deriveKey(concatBytes([seed, new Uint8Array(32 - seed.length)]), 'skep/lobby')
    this.#issuer = device
    this.#log = log
    this.signer = createSigner(deriveKey(this.#secret, 'skep/signing-key'))
    this.requests = new Mailbox(this.signer.address, 'skep/requests', this.#secret)
  }

  /** The updates that follow those which have been read, a batch at a time. */
  async *unread(options: ReadOptions): AsyncGenerator<Chunk> {
    const { requests } = this
    for (let count = 2; requests.length < MOST_REQUESTS; count = Math.min(count * 4, 256)) {
      const length = Math.min(count, MOST_REQUESTS - requests.length)
      const addresses = Array.from({ length }, (_, i) => requests.address(requests.length + i))
      for (const update of await this.#store.getMany(addresses, options)) {
        if (update === undefined) return
        yield update
        requests.length++
      }
    }
  }

  /** The blob of a request, which only the issuer can open. */
  async sealRequest(request: Request, device: Identity, box: string): Promise<Chunk[]> {
    const about = this.#about('skep/request')
    return blobOf(await sealTo(box, await encodeRequest(request, device.signer, about), about))
  }

  async openRequest(update: Chunk, issuer: Identity, options: ReadOptions): Promise<Request & { author: string }> {
    const about = this.#about('skep/request')
    return decodeRequest(await this.#open(update, issuer, about, options), about)
  }

  /** Where the one answer to a device is. */
  answerAddress(device: string): string {
    return this.#answersTo(device).address(0)
  }

  async sealAnswer(answer: Answer, to: { author: string; box: string }, issuer: Identity): Promise<Chunk[]> {
    const blob = blobOf(await sealTo(to.box, encodeAnswer(answer), this.#about('skep/answer')))
    return [...blob, await this.#answersTo(to.author).sign(0, blob, issuer.signer)]
  }

  async openAnswer(update: Chunk, device: Identity, options: ReadOptions): Promise<Answer> {
    return decodeAnswer(await this.#open(update, device, this.#about('skep/answer'), options))
  }

  #answersTo(device: string): Mailbox {
    return new Mailbox(this.#issuer, `skep/answer ${device}`, this.#secret)
  }

  #about(purpose: string): string[] {
    return [purpose, this.#log, this.signer.address]
  }

  async #open(update: Chunk, identity: Identity, about: string[], options: ReadOptions): Promise<Uint8Array> {
    const sealed = await getRecord(this.#store, { root: rootOf(update) }, { ...options, maxSize: LARGEST_REQUEST })
    const plain = await identity.open(sealed, about)
    if (plain === undefined) throw new SkepError('MALFORMED', 'A message about an invite is not sealed for it.')
    return plain
  }
}

function blobOf(sealed: Uint8Array | undefined): Chunk[] {
  if (sealed === undefined) throw new SkepError('MALFORMED', 'A message about an invite names an unusable key.')
  return splitBlob(sealed).chunks
}
