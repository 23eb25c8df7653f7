import type { Remote, RemoteCallOptions } from '@skep/store'
import { never } from './clock.js'
import type { Machine, Process } from './machine.js'
import type { Weather } from './weather.js'

type Call<T> = (remote: Required<Omit<Remote, 'close'>>, options: RemoteCallOptions) => Promise<T>

/** A remote that reaches `target` by messages that can be late, lost, refused or repeated, in either direction. */
export function wire(source: Process, target: Machine, weather: Weather): Remote {
  const travel = async (canBeLost: boolean): Promise<void> => {
    if (weather.strikes('slowMessage')) await weather.pause()
    if (canBeLost && weather.strikes('lostMessage')) await never()
    if (weather.strikes('refusedMessage')) throw new Error('The connection was reset.')
  }
  const deliver = async <T>(call: Call<T>, options: RemoteCallOptions): Promise<T> => {
    const { process } = target
    if (process === undefined) throw new Error('The connection was refused.')
    return process.serve(() => call(process.store.asRemote(), options))
  }
  // A watch has no timeout, so a transport must report its loss.
  const send = async <T>(call: Call<T>, options: RemoteCallOptions, canBeLost = true): Promise<T> => {
    if (!source.isAlive) return never()
    weather.messages++
    if (weather.strikes('duplicateMessage'))
      void Promise.allSettled([weather.pause().then(() => deliver(call, options))])
    await travel(canBeLost)
    const answer = await deliver(call, options)
    await travel(canBeLost)
    return source.isAlive ? answer : never()
  }
  return {
    identify: (options) => send((remote) => remote.identify({}), options),
    getMany: (addresses, options) => send((remote) => remote.getMany(addresses, {}), options),
    putMany: (chunks, options) => send((remote) => remote.putMany(chunks, {}), options),
    watch: (address, options) => send((remote, heeded) => remote.watch(address, heeded), options, false),
  }
}
