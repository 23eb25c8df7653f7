// Automerge's entry for Node loads its own WebAssembly, which the slim entry then shares.
import { wasmInitialized } from '@automerge/automerge'

export function loadWasm(): Promise<void> {
  return wasmInitialized()
}
