/** What the classes of Skep's own structures share when they are made. */
import type { Signer } from '@skep/secp256k1'
import { checkSigner } from './signing.js'
import type { Foundation } from './structure.js'

/** A reader writes nothing, even if it is given a writer's configuration. */
export function readerConfig<C extends object>(config: C): C {
  return { ...config, signer: undefined, hold: undefined }
}

export function writerConfig<C extends object>(config: C): C {
  const { signer, space } = (config ?? {}) as { signer: Signer; space?: unknown }
  if (space === undefined) checkSigner(signer)
  return config
}

/** What every static `open` does: it makes the structure, and has it find its latest state. */
export async function opened<S>(structure: S, catchUp: (structure: S) => Promise<unknown>): Promise<S> {
  await catchUp(structure)
  return structure
}

/** A log, with more to do when it is dropped. */
export function foundationOf(log: Foundation, drop: () => Promise<void>): Foundation {
  const { problems, hold } = log
  return {
    problems,
    hold,
    drop,
    forks: log.forks.bind(log),
    keepOffline: log.keepOffline.bind(log),
    close: log.close.bind(log),
  }
}
