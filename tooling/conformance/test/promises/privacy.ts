import { collect } from '@skep/testing'
import { expect } from 'vitest'
import { createGroup, promise } from '../group.js'

export function promisePrivacy({ structure, secret }) {
  if (secret === undefined) {
    promise('an option that asks for privacy in another way is refused by name', async () => {
      const { alice } = await createGroup({ structure, secret })
      for (const name of ['encrypt', 'password', 'secret'])
        await expect(async () => alice.handle.write(['text'], { [name]: 'yes' })).rejects.toThrow(name)
    })
    return
  }

  promise('the relay has none of its text, also after a fork', async () => {
    const { alice, relay, twinOf } = await createGroup({ structure, secret })
    await alice.write('first confidential', `long ${'confidential '.repeat(1000)}`)
    await alice.sync()
    const phone = await twinOf(alice)
    await alice.write('laptop confidential')
    await phone.write('phone confidential')
    await alice.sync()
    await phone.resolve()

    const addresses = (await collect(relay.holds.entries())).flatMap(({ addresses }) => addresses)
    const chunks = await relay.getMany(addresses)
    expect(chunks.length).toBeGreaterThan(4)
    expect(chunks.filter(({ data }) => Buffer.from(data).includes('confidential'))).toEqual([])
  })
}
