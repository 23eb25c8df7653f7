/** ENS names in place of references. The Ethereum library is loaded when the first name is looked up. */
import { SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import type { Endpoint } from './records.js'

/** Gives the reference that a hash or a name stands for, in lower case. */
export type Resolver = (hashOrName: string, options?: WaitOptions) => Promise<string>

const MAINNET_REGISTRY = '0x00000000000c2e074ec69a0dfb2997ba6c7d2e1e'

export function isReference(text: string): boolean {
  return /^([\da-f]{64}){1,2}$/i.test(text)
}

/** Whether `text` has the shape of a name, such as `site.eth`. */
export function isName(text: string): boolean {
  return text.length <= 255 && /^[^./:\s]+(\.[^./:\s]+)+$/.test(text)
}

/**
 * @param apis - Each `[TLD:][REGISTRY@]URL`, as for Swarm's `--ens-api`. A name is looked up at those for its
 * top-level domain, or else at those for none, in order, until one has a record.
 * @returns A function that throws `NOT_FOUND` for a name with no record or no endpoint, and `REMOTE_FAILED` or
 * `TIMEOUT` if an endpoint could not say.
 */
export function createResolver(apis: readonly string[] = []): Resolver {
  const endpoints = apis.map(parseEndpoint)
  return async (text, options = {}) => {
    if (isReference(text)) return text.toLowerCase()
    if (!isName(text)) {
      throw new SkepError('NOT_FOUND', `${JSON.stringify(text.slice(0, 140))} is neither a reference nor a name.`, {
        fix: 'Give 64 or 128 hex digits with no 0x, or an ENS name such as site.eth.',
      })
    }
    const own = endpoints.filter(({ tld }) => tld !== undefined && text.toLowerCase().endsWith(`.${tld}`))
    const chosen = own.length > 0 ? own : endpoints.filter(({ tld }) => tld === undefined)
    if (chosen.length === 0) {
      throw new SkepError('NOT_FOUND', `The name ${text} cannot be resolved, since no ENS endpoint is set for it.`, {
        fix: 'Give the URL of an Ethereum node with --ens-api, or use the reference itself.',
      })
    }
    const { readRecord } = await import('./records.js')
    for (const endpoint of chosen) {
      const reference = await withDeadline(`the ENS record of ${text}`, options, (signal) =>
        readRecord(endpoint, text, signal),
      )
      if (reference !== undefined) return reference
    }
    throw new SkepError('NOT_FOUND', `The name ${text} has no Swarm content in ENS.`, {
      fix: 'Set its content hash to a Swarm reference.',
    })
  }
}

function parseEndpoint(text: string): Endpoint & { tld: string | undefined } {
  const [, tld, registry, url = ''] = /^(?:([a-z\d-]+):)??(?:(?:0x)?([\da-f]{40})@)?(https?:\/\/.+)$/i.exec(text) ?? []
  if (!URL.canParse(url)) throw invalidArgument('An ENS endpoint', '[TLD:][REGISTRY@]URL, with an http(s) URL', text)
  return { tld: tld?.toLowerCase(), registry: registry ? `0x${registry.toLowerCase()}` : MAINNET_REGISTRY, url }
}
