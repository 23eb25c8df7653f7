/** The shape of `Remote`, repeated because this package lies below the store. */
interface Chunk {
  readonly address: string
  readonly data: Uint8Array
}
interface Options {
  signal?: AbortSignal
}
interface Remote {
  getMany(addresses: readonly string[], options: Options): Promise<(Chunk | undefined)[]>
  putMany(chunks: readonly Chunk[], options: Options): Promise<unknown>
  watch(address: string, options: Options): Promise<Chunk>
  identify(options: Options): Promise<string>
}

export interface SpiedRemote extends Remote {
  /** `failing` rejects every call, and `silent` never answers one. Set it at any time. */
  mode: 'working' | 'failing' | 'silent'
  /** Every address that was asked for, and every one that was stored, in order. */
  readonly asked: string[]
  readonly received: string[]
  /** How many watches are open. */
  watching: number
}

/** A real store as a remote that counts its traffic and can be made to fail. */
export function spyRemote(store: { asRemote(): Remote }): SpiedRemote {
  const inner = store.asRemote()
  const pass = async (): Promise<void> => {
    if (spy.mode === 'failing') throw new Error('500 Internal Server Error')
    if (spy.mode === 'silent') await new Promise(() => {})
  }
  const spy: SpiedRemote = {
    mode: 'working',
    asked: [],
    received: [],
    watching: 0,
    identify: (options) => inner.identify(options),
    async getMany(addresses, options) {
      spy.asked.push(...addresses)
      await pass()
      return inner.getMany(addresses, options)
    },
    async putMany(chunks, options) {
      await pass()
      spy.received.push(...chunks.map(({ address }) => address))
      return inner.putMany(chunks, options)
    },
    async watch(address, options) {
      await pass()
      spy.watching++
      return inner.watch(address, options).finally(() => spy.watching--)
    },
  }
  return spy
}
