import { proximity } from '@skep/chunk'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import type { Pss } from '@skep/pss'
import { compressPublicKey } from '@skep/secp256k1'
import { requireToken } from '../http/guards.js'
import { createRoutes, type Routes } from '../http/routes.js'
import type { BeeContext } from './context.js'
import type { NetworkView } from './options.js'
import { json } from './protocol.js'

/** The release of Bee whose API is followed. Clients parse both as semantic versions. */
const VERSIONS = { version: '2.8.1-skep', apiVersion: '8.1.0' }
const BINS = 32

/** What the node says about itself and its peers. */
export function statusRoutes({ store, postage, node: given }: BeeContext, pss: Pss | undefined): Routes {
  const { signer, chain } = postage
  // Clients remember by the overlay what they have sent here, so it must change when the store is wiped.
  const alone = {
    overlay: toHex(keccak256(encodeUtf8(store.id))),
    addresses: [],
    hive: { depth: 0 },
    contacts: () => [],
  }
  const node: NetworkView = given ?? alone
  const { overlay } = node
  const peers = (): { address: string; fullNode: boolean }[] =>
    node.contacts().map((contact) => ({ address: contact.overlay, fullNode: contact.role === 'member' }))
  const binOf = ({ address }: { address: string }): number => Math.min(BINS - 1, proximity(overlay, address))
  /** Fails if the store cannot be read. */
  const report = (status: string): Promise<Response> => store.stats().then(() => json({ status, ...VERSIONS }))

  return createRoutes()
    .get('/health', () => report('ok'))
    .get('/readiness', () => report('ready'))
    .get('/node', () => json({ beeMode: 'full', chequebookEnabled: false, swapEnabled: false }))
    .get('/addresses', () =>
      json({
        overlay,
        underlay: node.addresses,
        ethereum: signer.address,
        publicKey: toHex(compressPublicKey(signer.publicKey)),
        pssPublicKey: toHex(compressPublicKey(pss ? fromHex(pss.publicKey) : signer.publicKey)),
      }),
    )
    .get('/status', async (exchange) => {
      requireToken(exchange)
      const { block } = await postage.state()
      const { chunks, cachedChunks } = await store.stats()
      const { depth } = node.hive
      return json({
        overlay,
        beeMode: 'full',
        isReachable: node.addresses.length > 0,
        isWarmingUp: false,
        proximity: 256,
        reserveSize: chunks - cachedChunks,
        reserveSizeWithinRadius: chunks - cachedChunks,
        pullsyncRate: 0,
        storageRadius: 0,
        committedDepth: 0,
        connectedPeers: peers().length,
        neighborhoodSize: 1 + peers().filter((peer) => peer.fullNode && binOf(peer) >= depth).length,
        batchCommitment: await chain.batches.commitment(),
        lastSyncedBlock: block,
      })
    })
    .get('/reservestate', async () => {
      await postage.state()
      const [commitment, radius] = await Promise.all([chain.batches.commitment(), chain.batches.radius()])
      return json({ commitment, radius, storageRadius: 0, reserveCapacityDoubling: 0 })
    })
    .get('/peers', (exchange) => {
      requireToken(exchange)
      return json({ peers: peers() })
    })
    .get('/topology', (exchange) => {
      requireToken(exchange)
      const members = peers().filter(({ fullNode }) => fullNode)
      const bins = Array.from({ length: BINS }, (_, bin) => {
        const connectedPeers = members.filter((peer) => binOf(peer) === bin)
        const { length } = connectedPeers
        return [`bin_${bin}`, { population: length, connected: length, connectedPeers, disconnectedPeers: [] }]
      })
      return json({
        baseAddr: overlay,
        population: members.length,
        connected: members.length,
        depth: node.hive.depth,
        nnLowWatermark: 0,
        reachability: 'Unknown',
        networkAvailability: members.length > 0 ? 'Available' : 'Unknown',
        timestamp: new Date().toISOString(),
        bins: Object.fromEntries(bins),
      })
    })
}
