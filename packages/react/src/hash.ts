import { useSyncExternalStore } from 'react'

/** The fragment of the page's address. It is empty where there is no page. */
export function useHash(): string {
  return useSyncExternalStore(
    subscribe,
    () => globalThis.location?.hash ?? '',
    () => '',
  )
}

function subscribe(render: () => void): () => void {
  globalThis.addEventListener?.('hashchange', render)
  return () => globalThis.removeEventListener?.('hashchange', render)
}
