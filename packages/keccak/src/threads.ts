/** Hashes chunks elsewhere, or returns `undefined` if this thread should. Browsers have no workers that need no set-up. */
export function offload(_chunks: readonly Uint8Array[]): Promise<Uint8Array> | undefined {
  return undefined
}
