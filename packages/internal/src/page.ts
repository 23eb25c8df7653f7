/** Milliseconds. A fifth of what a user notices, since work that cannot stop, such as storing, may follow at once. */
const TURN = 10

let turnBegan = 0

/**
 * Await this between short steps of a long computation. On a page's thread it lets input and painting through once the
 * computation has had its turn. Anywhere else, and before that, it returns `undefined`.
 */
export function yieldToPage(): Promise<void> | undefined {
  if (typeof document === 'undefined' || typeof MessageChannel === 'undefined') return undefined
  if (performance.now() - turnBegan < TURN) return undefined
  // A timer would do, but waits 4 ms when it is nested, and a second in a hidden tab.
  const { port1, port2 } = new MessageChannel()
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close()
      turnBegan = performance.now()
      resolve()
    }
    port2.postMessage(undefined)
  })
}
