import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { expect } from 'chai'

const signer = createSigner('11'.repeat(32))

export const text = (value) => new TextEncoder().encode(value)
export const chunk = (label) => createContentChunk(text(String(label).padEnd(92, '.')))
/** Chunks of 100 bytes each. */
export const chunks = (count, label = '') => Array.from({ length: count }, (_, i) => chunk(`${label}${i}`))
export const addresses = (list) => list.map(({ address }) => address)
export const plain = (found) => found && { address: found.address, data: [...found.data] }
export const signed = (slot, label) =>
  createSingleOwnerChunk({ id: new Uint8Array(32).fill(slot), wrapped: chunk(label).data, signer })

export async function all(items) {
  const list = []
  for await (const item of items) list.push(item)
  return list
}

export async function rejects(promise, code) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  )
  expect(error?.code, error?.stack).to.equal(code)
  return error
}

/** The test's own timeout ends this if the condition never holds. */
export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 2))
}
