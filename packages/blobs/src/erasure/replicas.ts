/** No parity covers a root, so Bee copies it into single-owner chunks whose addresses are spread over the network. */
import { assembleSingleOwnerChunk, type Chunk, singleOwnerAddress } from '@skep/chunk'
import { concatBytes, fromHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { createSigner, hashMessage } from '@skep/secp256k1'

/** Everyone knows this key. It may sign only a chunk whose address is in the id. */
const KEY = /* @__PURE__ */ '01'.padEnd(64, '0')
const OWNER = 'dc5b20847f43d67928f49cd4f85d696b5a7617b5'

/** One place in each of the `2^level` parts of the address space. A higher level includes those of the lower ones. */
export function replicaSlots(root: string, level: number): { id: Uint8Array; address: string }[] {
  const slots = new Map<number, { id: Uint8Array; address: string }>()
  for (let first = 0; first < 255 && slots.size < 2 ** level; first++) {
    const id = fromHex(root).fill(first, 0, 1)
    const address = singleOwnerAddress(id, OWNER)
    const part = Number.parseInt(address.charAt(0), 16) >> (4 - level)
    if (!slots.has(part)) slots.set(part, { id, address })
  }
  return [...slots.values()]
}

export function createReplicas(root: Chunk, level: number): Chunk[] {
  const signer = createSigner(KEY)
  return replicaSlots(root.address, level).map(({ id }) => {
    // `signer.sign` is asynchronous, and splitting is not.
    const signature = signer.signDigest(hashMessage(keccak256(concatBytes([id, fromHex(root.address)]))))
    signature[64] = (signature[64] as number) + 27
    return assembleSingleOwnerChunk({ id, signature, wrapped: root.data, owner: OWNER })
  })
}
