import { OnDemand } from './on-demand.js'

/** Loads the code that is otherwise loaded on demand, for those who cannot wait for it later, as in virtual time. */
export async function loadAll(): Promise<void> {
  await Promise.all(OnDemand.all.map((code) => code.load()))
}
