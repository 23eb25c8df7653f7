import { initializeBase64Wasm } from '@automerge/automerge/slim'

/** As text in a module, which every bundler takes with no plugin, and most put in a file of its own. */
export async function loadWasm(): Promise<void> {
  const { automergeWasmBase64 } = await import('@automerge/automerge/automerge.wasm.base64')
  await initializeBase64Wasm(automergeWasmBase64)
}
