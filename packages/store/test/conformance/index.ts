/** What a store promises on every back end. It uses chai alone, so that it also runs inside a browser. */
import { openStore } from '@skep/store'
import { chunkCases } from './chunks.js'
import { holdCases } from './holds.js'
import { remoteCases } from './remotes.js'

export const cases = { ...chunkCases, ...holdCases, ...remoteCases }

/** `newPlace` gives the options for an empty store, which open the same store if they are used again. */
export async function runCase(name, newPlace) {
  const opened = new Map()
  const openAt = async (options) => {
    const store = await openStore(options)
    opened.set(store, options)
    return store
  }
  try {
    await cases[name]({
      open: (options) => openAt({ ...newPlace(), ...options }),
      reopen: (store) => store.close().then(() => openAt(opened.get(store))),
    })
    return 'passed'
  } finally {
    for (const store of opened.keys()) await store.close()
  }
}
