// Where the native addon is compiled, the other tests use it. This holds the WebAssembly to the same expectations.
process.env.SKEP_HASHER = 'wasm'
await import('./keccak.test.js')
