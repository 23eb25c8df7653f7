import { parseAddress, proximity } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { delay, linkedController } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { LAST_BIN } from '@skep/store/internal'

/** A numbered sequence of chunk addresses. Positions start at 1, only rise, and may have gaps. */
export interface StreamSource {
  /** Whether it will never grow. */
  bounded?: boolean
  /** The last position so far, or 0. */
  cursor(): Promise<number>
  /**
   * The first addresses after position `since` and up to `until`: at most 1,024, and best about 512.
   * They are all that the stream has up to `position`.
   */
  page(since: number, until: number): Promise<{ addresses: string[]; position: number }>
  /** Resolves when there may be something after `since`. */
  waitFor(since: number, signal: AbortSignal): Promise<unknown>
}

/** Serves the streams called `name|key`. */
export interface StreamProvider {
  name: string
  /** @throws if there is no stream with this key. */
  open(key: string): StreamSource
}

const PAGE_SIZE = 512
/** A chunk that is here already can join a hold without any event, so a hold is also looked at this often. */
const HOLD_RECHECK = 2000

/** Every chunk of the peer's store, in the order of arrival. */
export const ALL_CHUNKS = 'bin|all'

/** The chunks that share exactly `bin` leading bits with `base` or, with `orDeeper`, at least that many. */
export function binStream(base: string, bin: number, options: { orDeeper?: boolean } = {}): string {
  return `bin|${parseAddress(base)}/${checkInteger('bin', bin, { max: LAST_BIN })}${options.orDeeper ? '+' : ''}`
}

/** What the peer's holds at and below `name` have, in the order of writing. */
export function holdStream(name: string): string {
  return `hold|${name}`
}

export function openSource(providers: readonly StreamProvider[], stream: string): StreamSource {
  const provider = providers.find(({ name }) => stream.startsWith(`${name}|`))
  if (provider === undefined) throw noStream(stream)
  return provider.open(stream.slice(provider.name.length + 1))
}

export function binProvider({ pull }: Store): StreamProvider {
  const open = (key: string): StreamSource => {
    const [, base, digits, orDeeper] = /^([0-9a-f]{64})\/(\d\d?)(\+?)$/.exec(key) ?? []
    const bin = Number(digits)
    if (key !== 'all' && !(bin <= LAST_BIN)) throw noStream(`bin|${key}`)
    const isIn = (address: string): boolean => {
      if (base === undefined) return true
      const found = Math.min(proximity(base, address), LAST_BIN)
      return orDeeper ? found >= bin : found === bin
    }
    return {
      cursor: () => pull.cursor(),
      async page(since, until) {
        const { entries, position } = await pull.page({ since, until, limit: PAGE_SIZE })
        return { addresses: entries.map(({ address }) => address).filter(isIn), position }
      },
      waitFor: (since, signal) => pull.waitFor(since, { signal }),
    }
  }
  return { name: 'bin', open }
}

export function holdProvider({ holds, pull }: Store): StreamProvider {
  const open = (name: string): StreamSource => ({
    cursor: () => holds.position(name),
    async page(since, until) {
      const end = Math.min(until, await holds.position(name))
      const addresses: string[] = []
      let entries = 0
      for await (const entry of holds.entries(name, { since, limit: PAGE_SIZE })) {
        if (entry.position > end) break
        addresses.push(...entry.addresses)
        if (addresses.length >= PAGE_SIZE || ++entries === PAGE_SIZE) return { addresses, position: entry.position }
      }
      return { addresses, position: Math.max(since, end) }
    },
    async waitFor(since, signal) {
      const arrivals = await pull.cursor()
      if ((await holds.position(name)) > since) return
      const first = linkedController(signal)
      try {
        await Promise.race([pull.waitFor(arrivals, { signal: first.signal }), delay(HOLD_RECHECK, first.signal)])
      } finally {
        first.abort()
      }
    },
  })
  return { name: 'hold', open }
}

function noStream(stream: string): SkepError {
  return new SkepError('NOT_FOUND', `There is no stream ${JSON.stringify(stream)}.`, { details: { permanent: true } })
}
