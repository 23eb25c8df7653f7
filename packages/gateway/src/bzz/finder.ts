import { createHash } from 'node:crypto'
import { type AccessKey, unlock } from '@skep/access'
import { isSkepError } from '@skep/errors'
import { TaskQueue } from '@skep/internal/async'
import { followReference, type Manifest, openManifest } from '@skep/manifest'
import { isReference } from '../ens/names.js'
import { HttpError } from '../http/errors.js'
import type { Exchange } from '../http/routes.js'
import type { Services } from '../services.js'
import { answerWith } from './answers.js'

export interface Found {
  manifest: Manifest
  /** Whether the way led through a name or a feed. */
  mutable: boolean
}

const REMEMBERED_UNLOCKS = 256

/** Finds the manifest that an address in a URL leads to: through a name, feeds and access manifests. */
export class Finder {
  readonly #services: Services
  readonly #key: AccessKey | undefined
  /** A password costs about a second and 256 MiB, so they take turns, and a page's files do not each pay again. */
  readonly #passwords = new TaskQueue()
  readonly #unlocked = new Map<string, string>()

  constructor(services: Services, key: AccessKey | undefined) {
    this.#services = services
    this.#key = key
  }

  async find(exchange: Exchange, address: string): Promise<Found> {
    const { store, resolve } = this.#services
    const { signal } = exchange.req.raw
    const { reference, manifest, isMutable } = await followReference(store, await resolve(address, signal), {
      signal,
      unlock: (guard) => this.#unlock(exchange, guard.reference as string),
    }).catch(answerWith(500, 'MALFORMED'))
    return {
      manifest: manifest ?? (await openManifest(store, reference, { signal })),
      mutable: isMutable || !isReference(address),
    }
  }

  async #unlock(exchange: Exchange, reference: string): Promise<string> {
    if (!exchange.var.caller.local) {
      throw new HttpError(404, 'Protected content is opened only for callers on the machine of this node.')
    }
    // Other sites must not embed, as a script or an image, what the node's key opens.
    exchange.env.outgoing.setHeader('Cross-Origin-Resource-Policy', 'same-origin')
    const { signal } = exchange.req.raw
    const password = basicPassword(exchange.req.header('authorization'))
    const id = createHash('sha256')
      .update(JSON.stringify([reference, password]))
      .digest('hex')
    const open = async (): Promise<string> => {
      const target =
        this.#unlocked.get(id) ??
        (await unlock(this.#services.store, reference, { key: this.#key, password }, { signal }))
      this.#unlocked.set(id, target)
      if (this.#unlocked.size > REMEMBERED_UNLOCKS) this.#unlocked.delete(this.#unlocked.keys().next().value as string)
      return target
    }
    try {
      return await (password === undefined || this.#unlocked.has(id) ? open() : this.#passwords.run(open))
    } catch (error) {
      if (!isSkepError(error, 'NOT_AUTHORIZED', 'WRONG_PASSWORD')) throw error
      throw new HttpError(401, error.message, {
        'WWW-Authenticate': `Basic realm="${reference.slice(0, 64)}"`,
        'Skep-Error': error.code,
      })
    }
  }
}

/** The user name is ignored. */
function basicPassword(header: string | undefined): string | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(header ?? '')?.[1]
  return encoded && /:(.+)/s.exec(Buffer.from(encoded, 'base64').toString())?.[1]
}
