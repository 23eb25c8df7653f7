import { withFolder } from '@skep/bench'
import { openStore, type Store } from '@skep/store'

export function onDisk<T>(measure: (store: Store) => Promise<T>): Promise<T> {
  return withFolder(async (name) => {
    const store = await openStore({ name })
    return measure(store).finally(() => store.close())
  })
}
