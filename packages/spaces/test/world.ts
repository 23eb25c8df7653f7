import { encodeUtf8 } from '@skep/hex'
import { openAccount } from '@skep/spaces'
import { identityOf, NOTHING, Replica, readRecord, tagOf } from '@skep/spaces/internal'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { LogSet, parseJson, toJson } from '@skep/structure'
import { closing, collect } from '@skep/testing'
import { expect, onTestFinished, vi } from 'vitest'

const LINES = { name: 'test/lines', decode: ({ payload }) => parseJson(payload) }

/** A relay, and devices that reach one another only through it. */
export async function world() {
  const relay = closing(await openStore())
  const devices = []

  /** A store with no account yet. With `null`, it is offline. */
  async function blank(target = relay) {
    const store = closing(await openStore())
    const device = {
      store,
      link: undefined,
      account: undefined,
      space: undefined,
      get id() {
        return device.account.id
      },
      online(to = target) {
        device.link ??= store.connect(to)
      },
      async offline() {
        await device.link?.close()
        device.link = undefined
      },
      async open(options = {}) {
        device.account = closing(await openAccount({ store, ...options }))
        return device
      },
      async openSpace(id) {
        device.space = await device.account.openSpace(id)
        return device
      },
      /** Ends all that runs in the background. */
      stop: () => device.account.close(),
      async restart() {
        await device.stop()
        await device.open()
        return device.space ? device.openSpace(device.space.id) : device
      },
      send: () => device.link?.flushed(),
      async write(text, name = 'lines') {
        await device.lines(name).append(() => [{ payload: encodeUtf8(toJson(text)) }])
        await device.send()
      },
      /** What counts of all writers, sorted. */
      async read(name = 'lines') {
        const records = await collect(device.lines(name).iterate(() => 0))
        return records.map(({ value }) => value).sort()
      },
      lines: (name = 'lines', config = { space: device.space }) => new LogSet({ ...config, name }, LINES),
      /** Makes `twin` the same device, as restoring a backup with its secrets does. */
      async copyTo(twin) {
        await importArchive(twin.store, exportArchive(store, { private: true }))
        return (await twin.open()).openSpace(device.space.id)
      },
      async roles() {
        return Object.fromEntries((await device.space.listMembers()).map(({ name, role }) => [name, role]))
      },
    }
    if (target) device.online()
    devices.push(device)
    return device
  }

  const person = async (name) => (await blank()).open({ name })

  async function admit(inviter, joiner, role = 'writer') {
    const device = typeof joiner === 'string' ? await person(joiner) : joiner
    device.space = await device.account.join(await inviter.space.createInvite({ role }))
    await device.send()
    return device
  }

  /** A further device of the person, with the space open that `parent` has. */
  async function link(parent, deviceName = undefined) {
    const device = await (await blank()).open({ deviceName, deviceInvite: await parent.account.createDeviceInvite() })
    return parent.space ? device.openSpace(parent.space.id) : device
  }

  /** Lets the devices that are online and running do all that is due, until none has more to say. */
  async function settle() {
    const running = devices.filter(({ link, account }) => link && account && !account.signal.aborted)
    for (let before = -1; before !== (await relay.stats()).chunks; ) {
      before = (await relay.stats()).chunks
      for (const device of running) {
        await device.account.sync()
        await device.send()
      }
    }
  }

  /** Ann's space, with members given as name and role. */
  async function team(roles = {}) {
    const ann = await person('ann')
    ann.space = await ann.account.createSpace({ name: 'Hives' })
    const members = { ann }
    for (const [name, role] of Object.entries(roles)) members[name] = await admit(ann, name, role)
    await settle()
    return members
  }

  return { relay, blank, person, admit, link, settle, team }
}

/** The control log as a device's own keys open it. A changed program could do with it whatever this can. */
export async function inside(device, id = device.space.id) {
  const { store } = device
  const { secret, entrance } = await readRecord(store.private)
  const self = { store, person: entrance.owner, device: await identityOf(secret) }
  const account = new Replica(self, entrance, 'inside')
  await account.pull({ local: true })
  const replica = id === device.id ? account : new Replica(self, account.noted.spaces.get(id), 'inside')
  await replica.pull({})
  return Object.assign(replica, {
    /** Writes an operation with none of the checks. */
    async forge(parts) {
      await replica.pull({ local: true })
      const { state, log } = replica
      const previous = state.nodes.findLast(({ author }) => author === self.device.address)?.id
      const heads = replica.headsOf(state).map(({ id }) => id)
      const body = { ...NOTHING, person: self.person, previous, heads, time: Date.now(), ...parts }
      const id = await log.append(log.position, body)
      await replica.pull({ local: true })
      await device.send()
      return id
    },
  })
}

/** Every key of the space that a device can get out of all that it can fetch. */
export async function keysOf(device) {
  const { state, keychain } = await inside(device)
  return [...state.handouts.keys()].flatMap((epoch) => (keychain.get(epoch) ? [keychain.get(epoch)] : []))
}

/** How many of the chunks are updates by `writer` that name one of the keys. */
export function countUnder(keys, writer, chunks) {
  const tags = keys.map((key) => Buffer.from(tagOf(key, writer.space.signer.address)))
  return chunks.filter(({ data }) => tags.some((tag) => Buffer.from(data).includes(tag))).length
}

export async function allChunks(store) {
  const addresses = (await collect(store.holds.entries())).flatMap((entry) => entry.addresses)
  return store.getMany([...new Set(addresses)], { local: true })
}

const realNow = Date.now

/** Sets every device's clock this many milliseconds ahead, until the test ends. */
export function setClock(offset) {
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + offset)
  onTestFinished(() => clock.mockRestore())
}

export const failure = (code, message = /./) => ({ code, message: expect.stringMatching(message) })
