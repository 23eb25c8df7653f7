import { encodeUtf8, toHex } from '@skep/hex'
import { openAccount } from '@skep/spaces'
import * as spaces from '@skep/spaces/internal'
import { openStore } from '@skep/store'
import { pattern } from '@skep/testing/data'
import { mutate, mutateText } from '../mutate.js'
import { secret, signer, type Target } from '../target.js'

const SIGNATURE_SIZE = 65
const hash = toHex(pattern(32))
const entrance = { locator: pattern(32), owner: signer.address, heads: [hash] }

/** A space in which every kind of operation has happened, as the device of a reader has it. */
async function readersView(): Promise<spaces.Replica> {
  const stores = [await openStore(), await openStore(), await openStore(), await openStore()] as const
  const [store, home] = stores
  const links = [store, stores[2], stores[3]].map((one) => one.connect(home))
  const [reader, owner, writer] = await Promise.all(
    stores.slice(0, 3).map((store) => openAccount({ store, name: 'A' })),
  )
  if (!reader || !owner || !writer) throw new Error('An account is missing.')
  const space = await owner.createSpace({ name: 'Hives' })
  await reader.join(await space.createInvite({ role: 'reader' }))
  await (await writer.join(await space.createInvite())).authorize()
  const phone = await openAccount({ store: stores[3], deviceInvite: await owner.createDeviceInvite() })
  await (await phone.openSpace(space.id)).authorize()
  await Promise.all(links.map((link) => link.flushed()))
  await space.cancelInvite(await space.createInvite())
  await space.removeMember(writer.id)
  await owner.unlinkDevice(phone.device)
  await reader.sync()

  const record = await spaces.readRecord(store.private)
  if (!record) throw new Error('The record of the account is missing.')
  const self = { store, person: reader.id, device: await spaces.identityOf(record.secret) }
  const account = new spaces.Replica(self, record.entrance, 'fuzz')
  await account.pull({})
  const replica = new spaces.Replica(self, account.noted.spaces.get(space.id) as typeof record.entrance, 'fuzz')
  await replica.pull({})
  await Promise.all(stores.map((one) => one.close()))
  return replica
}

export const inSpaces: Record<string, Target> = {
  // A reader takes any operation, changes it and signs it. Whatever that says, it changes nobody's rights.
  'space-operations': async () => {
    const { id, state, log, self } = await readersView()
    const rights = ({ roles, recipients, writing }: typeof state): string =>
      // Anybody may repeat a statement, and so become one of its carriers.
      JSON.stringify([[...roles], [...recipients.keys()], [...writing.keys]], (key, value) =>
        key === 'carriers' ? undefined : value,
      )
    const signed = await Promise.all(state.nodes.map((node) => spaces.signOperation(node, id, self.device.signer)))
    return async (random) => {
      const valid = random.pick(signed)
      const bytes = Uint8Array.from([
        ...mutate(valid.slice(0, -SIGNATURE_SIZE), random),
        ...valid.slice(-SIGNATURE_SIZE),
      ])
      const body = spaces.decodeOperation(bytes, id)
      const person = random.pick([body.person, self.person])
      const after = log.stateWith(state, { ...body, person, previous: undefined, heads: [random.pick(state.nodes).id] })
      const keychain = new spaces.Keychain(id, self.device)
      await keychain.unlock(after)
      keychain.owed(after)
      keychain.lacking(after)
      for (const node of after.nodes) after.faultOf(node)
      if (rights(after) !== rights(state)) throw new Error('A reader has changed the rights of somebody.')
    }
  },

  'space-records': async () => {
    const device = await spaces.identityOf(secret)
    const request = { person: signer.address, box: device.box, name: 'Ann', statements: [], consent: pattern(65) }
    const notes = { names: [{ of: hash, text: 'Hives', at: 1 }], listing: { entrance, isListed: true } }
    const envelope = spaces.encodeEnvelope({ time: 1, attached: [hash, hash], payload: encodeUtf8('honey') })
    const greeting = { session: hash.slice(0, 16), count: 1, asks: true, json: '{"cursor":[1,2]}' }
    const kinds: [Uint8Array, (bytes: Uint8Array) => unknown][] = [
      [await spaces.encodeRequest(request, signer, ['fuzz']), (bytes) => spaces.decodeRequest(bytes, ['fuzz'])],
      [spaces.encodeAnswer({ entrance, refusal: 'used' }), spaces.decodeAnswer],
      [spaces.encodeNotes(notes), spaces.decodeNotes],
      [envelope, spaces.decodeEnvelope],
      [spaces.encodeEnvelope({ time: 1, attached: hash + hash, payload: pattern(3) }), spaces.decodeEnvelope],
      [pattern(100).fill(2, 0, 1), (bytes) => [spaces.tagOfUpdate(bytes), spaces.openUpdate(bytes, pattern(32))]],
      [spaces.encodeTable(new Map([[hash, { start: 1, end: 5, reference: hash + hash }]])), spaces.decodeTable],
      [spaces.encodeGreeting(greeting), spaces.decodeGreeting],
    ]
    return (random) => {
      const [valid, decode] = random.pick(kinds)
      decode(mutate(valid, random))
    }
  },

  invite: () => {
    const { address } = signer
    const ticket = { log: hash, person: address, device: address, box: hash, seed: pattern(16), expires: 1 }
    const text = spaces.encodeTicket({ kind: 'space', ...ticket })
    const link = `Join me:\r\n> https://app.example/#invite=${text.slice(0, 70)}\r\n> ${text.slice(70)}\r\n`
    return (random) => {
      const parsed = spaces.parseTicket(random.int(2) ? mutateText(link, random) : mutate(encodeUtf8(link), random))
      if (spaces.encodeTicket(parsed) !== text) throw new Error('A damaged invite was taken for another.')
    }
  },
}
