import type { WaitOptions } from '@skep/errors'
import type { Device } from './device.js'
import { Machine } from './machine.js'
import { Weather } from './weather.js'
import type { World } from './world.js'

/**
 * Has every device wait until it is synced. Unless the relay has lost data meanwhile, a new device must then be able to
 * read all that was written before, from nothing but what the relay has flushed.
 */
export async function checkSynced(world: World, options: WaitOptions = {}): Promise<void> {
  const { relay, devices, shared, losses } = world
  const processes = await Promise.all(devices.map((device) => device.start()))
  if (!processes.every(({ isAlive }) => isAlive)) return
  const promised = shared.map(({ record }) => record.promised())
  const flushed = async (device: Device): Promise<void> => {
    const link = device.connect(relay)
    // A receipt that is on its way counts, although the relay may have lost its data since it gave that.
    if (losses > 0 && device.process?.wires.get(relay)?.puts) await link?.flushed(options)
    await link?.flushed(options)
  }
  const outcomes = await Promise.allSettled(devices.map(flushed))
  const failure = outcomes.find((outcome) => outcome.status === 'rejected')
  // In a storm a link may be closed, or time out. Nothing was then reported as synced.
  if (failure !== undefined && options.timeout !== undefined) throw failure.reason
  if (failure !== undefined || world.losses !== losses) return
  if ([...world.emptying].some(({ process }) => process.isAlive)) return

  const calm = new Weather(world.random)
  const [copy, newcomer] = [new Machine('a copy of the relay', calm), world.createDevice(devices.length, calm)]
  try {
    await copy.disk.putBack(await relay.disk.copy())
    await Promise.all([copy.start(), newcomer.start()])
    newcomer.connect(copy)
    for (const [i, one] of shared.entries()) await newcomer.read(one, promised[i])
  } catch (cause) {
    throw new Error(`What was reported as synced cannot be read from the relay. ${cause}`, { cause })
  } finally {
    for (const machine of [newcomer, copy]) machine.stop('kill')
  }
}
