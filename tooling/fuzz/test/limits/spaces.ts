import { openAccount } from '@skep/spaces'
import { encodeTicket, NOTHING, OperationFormat, parseTicket, signOperation } from '@skep/spaces/internal'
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

export const SPACES = {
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
