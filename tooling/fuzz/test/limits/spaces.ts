import { openAccount } from '@skep/spaces'
import {
  encodeTicket,
  identityOf,
  NOTHING,
  OperationFormat,
  parseTicket,
  Replica,
  readRecord,
  signOperation,
} from '@skep/spaces/internal'
import { closing } from '@skep/testing'
import { hex, newStore, signer, text, zeros } from './setup.js'

const { address } = signer
const TICKET = {
  kind: 'space',
  log: hex(0),
  person: address,
  device: address,
  box: hex(1),
  seed: zeros(16),
  expires: 0,
}
const SIV_SIZE = 16

const space = async () => closing(await openAccount({ store: await newStore() })).createSpace()
const operation = (size) => ({ ...NOTHING, person: address, heads: [], time: 0, notes: { sealed: zeros(size) } })

/** A space with so many changes. They go straight to its log, since each call would judge all those before it. */
async function spaceWithChanges(count) {
  const store = await newStore()
  const first = await openAccount({ store })
  const { id } = await first.createSpace()
  await first.close()
  const { secret, entrance } = await readRecord(store.private)
  const self = { store, person: entrance.owner, device: await identityOf(secret) }
  const account = new Replica(self, entrance, 'limits')
  await account.pull({ local: true })
  const { log } = new Replica(self, account.noted.spaces.get(id), 'limits')
  await log.pull({ local: true })
  const { position, state } = log
  for (let i = 0, previous = state.nodes.at(-1).id; i < count - state.nodes.length; i++)
    previous = await log.append(position + i, {
      ...NOTHING,
      person: self.person,
      previous,
      heads: [previous],
      time: Date.now(),
    })
  return closing(await openAccount({ store })).openSpace(id)
}

export const SPACES = {
  'number of changes to a space': { isSlow: true, at: async (n) => (await spaceWithChanges(n - 1)).createInvite() },
  'length of a name in a space': async (n) => (await space()).setName(text(n)),
  'length of an invite': (n) => parseTicket(encodeTicket(TICKET).padEnd(n)),
  'number of uses of an invite': async (uses) => (await space()).createInvite({ uses }),
  'size of a presence': async (n) => (await space()).presence.set(text(n - 2)),
  'size of an operation': async (n) => {
    const { length } = await signOperation(operation(n), hex(0), signer)
    await new OperationFormat({ locator: zeros(32), owner: address }).encode(
      operation(2 * n - length - SIV_SIZE),
      signer,
    )
  },
}
