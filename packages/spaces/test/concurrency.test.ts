import { ChannelManager } from '@skep/channels'
import { randomBytes } from '@skep/hex'
import { identityOf, Replica } from '@skep/spaces/internal'
import { openStore } from '@skep/store'
import { closing, record, seededRandom, spyRemote } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { allChunks, failure, inside, keysOf, world } from './world.js'

/** Runs `act` with the devices offline, so that none hears of what another does. */
async function apart(devices, act) {
  await Promise.all(devices.map((device) => device.offline()))
  await act()
  for (const device of devices) device.online()
  await Promise.all(devices.map((device) => device.send()))
}

/** Lets somebody in while `inviter` is offline, over a direct link. */
async function admitDirectly({ person, admit }, inviter, name) {
  const joiner = await person(name)
  await joiner.offline()
  joiner.online(inviter.store)
  await admit(inviter, joiner)
  await joiner.offline()
  return joiner
}

const currentKey = async (device) => Buffer.from((await inside(device)).key).toString('hex')

test('the same operations in any order, repeated, or with restarts give the same members, cuts and key', async () => {
  const places = await world()
  const { ann, bob, cat, wil, xia } = await places.team({ bob: 'admin', cat: 'admin', wil: 'writer', xia: 'writer' })
  const phone = await places.link(bob)
  for (const device of [wil, xia, phone]) await device.write('x')
  await places.settle()
  await apart([ann, bob, cat, phone], async () => {
    await ann.space.setRole(cat.id, 'reader')
    await cat.space.removeMember(xia.id)
    await phone.space.removeMember(wil.id)
    await bob.space.setRole(wil.id, 'reader')
    await bob.account.unlinkDevice(phone.account.device)
  })
  await places.settle()
  const { entrance, state: expected } = await inside(ann)
  const summary = ({ roles, writing, safeEpochs, nodes }) => [[...roles], [...writing.keys], safeEpochs, nodes.length]
  expect([...expected.roles.values()]).toEqual(['owner', 'admin', 'reader', 'reader', 'writer'])

  const chunks = await allChunks(places.relay)
  for (const seed of [1, 2, 3, 4]) {
    const random = seededRandom(seed)
    const self = { store: closing(await openStore()), person: ann.id, device: await identityOf(randomBytes(32)) }
    const left = [...chunks, ...chunks.filter(() => random.int(4) === 0)]
    let replica = new Replica(self, entrance, 'test')
    while (left.length > 0) {
      const some = Array.from({ length: 8 }, () => left.splice(random.int(left.length || 1), 1)).flat()
      await self.store.putMany(some)
      if (random.int(4) === 0) replica = new Replica(self, entrance, 'test')
      await replica.pull({ local: true })
    }
    expect(summary(replica.state)).toEqual(summary(expected))
  }
})

describe('keys', () => {
  test('after two removals side by side, the next write is under a third that neither has', async () => {
    const { team } = await world()
    const { ann, bob, xia, yan } = await team({ bob: 'admin', xia: 'writer', yan: 'writer' })
    await apart([ann, bob], async () => {
      await ann.space.removeMember(xia.id)
      await bob.space.removeMember(yan.id)
    })
    expect(await ann.roles()).toEqual({ ann: 'owner', bob: 'admin' })
    await ann.write('secret')
    expect(await bob.read()).toEqual(['secret'])
    for (const device of [xia, yan]) {
      expect(await keysOf(device)).toHaveLength(2)
      expect(await device.read()).toEqual([])
    }
  })

  test('of two repairs one is chosen, both stay readable, and rotation stops', async () => {
    const { team, settle, admit } = await world()
    const { ann, bob, xia, yan } = await team({ bob: 'admin', xia: 'reader', yan: 'reader' })
    await Promise.all([ann.offline(), bob.offline()])
    await ann.space.removeMember(xia.id)
    await bob.space.removeMember(yan.id)
    await Promise.all([ann.stop(), bob.stop()])
    const chunks = [...(await allChunks(ann.store)), ...(await allChunks(bob.store))]
    await apart([ann, bob], async () => {
      for (const device of [ann, bob]) {
        await device.store.putMany(chunks)
        await device.restart()
        await device.write(device.account.name)
      }
    })
    await settle()
    for (const device of [ann, bob]) await device.write('more')
    await settle()
    expect(await keysOf(ann)).toHaveLength(5)
    expect(await currentKey(ann)).toBe(await currentKey(bob))
    expect(await (await admit(ann, 'new')).read()).toEqual(['ann', 'bob', 'more', 'more'])
  })

  test('one who is admitted beside a removal gets the new key, and the removed one does not', async () => {
    const places = await world()
    const { ann, bob, xia } = await places.team({ bob: 'admin', xia: 'writer' })
    let zoe
    await apart([ann, bob], async () => {
      await ann.space.removeMember(xia.id)
      await ann.write('after')
      zoe = await admitDirectly(places, bob, 'zoe')
    })
    zoe.online()
    await expect.poll(zoe.read).toEqual(['after'])
    expect(await xia.read()).toEqual([])
    expect(await keysOf(ann)).toHaveLength(2)
  })

  test('what an offline writer wrote under the old one counts, and its next write is under the new one', async () => {
    const { team, settle } = await world()
    const { ann, wil, xia } = await team({ wil: 'writer', xia: 'reader' })
    await apart([wil], async () => {
      await ann.space.removeMember(xia.id)
      await wil.write('old key')
    })
    await settle()
    await wil.write('new key')
    expect(await ann.read()).toEqual(['new key', 'old key'])
    expect(await xia.read()).toEqual(['old key'])
  })

  test('one that an admin made while being removed stays within reach, since somebody wrote under it', async () => {
    const { team, settle, admit } = await world()
    const { ann, bob, wil, xia } = await team({ bob: 'admin', wil: 'writer', xia: 'reader' })
    await wil.write('first')
    await ann.offline()
    const reader = ann.store.connect(wil.store, { push: 'none' })
    await ann.space.removeMember(bob.id)
    await reader.close()
    await bob.space.removeMember(xia.id)
    await bob.send()
    await wil.space.listMembers()
    await wil.write('under his key')
    ann.online()
    await settle()
    expect(await (await admit(ann, 'new')).read()).toEqual(['first', 'under his key'])
  })

  test('content that overtakes its key waits, and then shows', async () => {
    const { team, relay } = await world()
    const { ann, cat, xia } = await team({ cat: 'reader', xia: 'reader' })
    await ann.write('first')
    const [lines, seen] = [closing(cat.lines()), []]
    const problems = record(lines.problems)
    const follow = async () => {
      for await (const { value } of lines.follow()) seen.push(value)
    }
    follow().catch(() => {})
    await ann.offline()
    await ann.space.removeMember(xia.id)
    await ann.write('second')
    await ann.write('third')
    await closing(ann.store.connect(relay, { push: 'none' })).push(lines.hold)
    await expect.poll(() => problems.map(({ code }) => code)).toContain('KEY_MISSING')
    expect(seen).toEqual(['first'])
    ann.online()
    await expect.poll(() => seen).toEqual(['first', 'second', 'third'])
  })

  test('a key that comes after the reader has stopped waiting for it is taken in', async () => {
    const { team, relay } = await world()
    const { ann, cat, xia } = await team({ cat: 'reader', xia: 'reader' })
    await ann.write('first')
    const slots = (await inside(cat)).log.awaited().map(([, address]) => address)
    const [remote, held] = [relay.asRemote(), []]
    let isSlow = false
    await cat.offline()
    cat.online({
      putMany: (chunks, options) => remote.putMany(chunks, options),
      watch: (address, options) => (slots.includes(address) ? new Promise(() => {}) : remote.watch(address, options)),
      async getMany(addresses, options) {
        if (isSlow && addresses.some((one) => slots.includes(one))) await new Promise((resolve) => held.push(resolve))
        return remote.getMany(addresses, options)
      },
    })
    const [lines, seen] = [closing(cat.lines()), []]
    const problems = record(lines.problems)
    const follow = async () => {
      for await (const { value } of lines.follow()) seen.push(value)
    }
    follow().catch(() => {})
    await expect.poll(() => seen).toEqual(['first'])
    isSlow = true
    await ann.space.removeMember(xia.id)
    await ann.write('second')
    await expect.poll(() => problems.map(({ code }) => code), { timeout: 10_000 }).toContain('KEY_MISSING')
    held[0]()
    await expect.poll(() => seen, { timeout: 10_000 }).toEqual(['first', 'second'])
  })

  test.each(['omits', 'garbles', 'adds'])('a rotation that %s a recipient is mended', async (fault) => {
    const { team, settle, person } = await world()
    const { ann, bob, cat } = await team({ bob: 'writer', cat: 'writer' })
    const outsider = await person('outsider')
    const forger = await inside(bob)
    const { epoch, key } = await forger.keychain.createEpoch(forger.state)
    const others = epoch.boxes.filter(({ to }) => to !== cat.account.device)
    const noise = (to) => ({ to, sealed: randomBytes(80) })
    const boxes = {
      omits: others,
      garbles: [...others, noise(cat.account.device)],
      adds: [...epoch.boxes, noise(outsider.id)],
    }
    await forger.forge({ epoch: { ...epoch, boxes: boxes[fault] } })
    await settle()
    await ann.write('for all members')
    expect(await cat.read()).toEqual(['for all members'])
    expect((await currentKey(ann)) === Buffer.from(key).toString('hex')).toBe(fault !== 'adds')
  })

  test('a newcomer after many rotations reads all history, and the last page of a channel is a sparse read', async () => {
    const { team, admit, person, relay } = await world()
    const { ann } = await team()
    const [guest, channels] = [await person('guest'), closing(new ChannelManager({ space: ann.space }))]
    for (let round = 0; round < 8; round++) {
      await admit(ann, guest, 'reader')
      const posts = Array.from({ length: 250 }, (_, i) => `${round * 250 + i} ${'.'.repeat(200)}`)
      await channels.postManyToChannel('chat', posts)
      await ann.space.removeMember(guest.id)
    }
    const cat = await admit(ann, 'cat', 'reader')
    const remote = spyRemote(relay)
    await cat.offline()
    cat.online(remote)
    const cats = closing(new ChannelManager({ space: cat.space }))
    const before = (await cat.store.stats()).chunks
    expect(await cats.getObjects({ channelId: 'chat', count: 20 })).toHaveLength(20)
    const page = (await cat.store.stats()).chunks - before
    expect(await cats.getObjects({ channelId: 'chat', count: 2000 })).toHaveLength(2000)
    expect(page * 4).toBeLessThan((await cat.store.stats()).chunks - before)
    expect(await keysOf(cat)).toHaveLength(9)
  })
})

describe('authority', () => {
  const removal = (person) => ({ grant: { person, role: 'none', admits: false, keeps: [], until: 0 } })

  test('admins cannot remove each other or the owner, and it is void if they write it anyway', async () => {
    const { team, settle } = await world()
    const { ann, bob, cat } = await team({ bob: 'admin', cat: 'admin' })
    const problems = record(ann.space.problems)
    await expect(bob.space.removeMember(cat.id)).rejects.toMatchObject(failure('NOT_AUTHORIZED', /Only the owner/))
    await expect(bob.space.removeMember(ann.id)).rejects.toMatchObject(failure('NOT_AUTHORIZED', /stays its owner/))
    await expect(bob.space.createInvite({ role: 'admin' })).rejects.toMatchObject(failure('NOT_AUTHORIZED'))
    await (await inside(bob)).forge(removal(cat.id))
    await (await inside(cat)).forge(removal(ann.id))
    await settle()
    for (const device of [ann, bob, cat])
      expect(await device.roles()).toEqual({ ann: 'owner', bob: 'admin', cat: 'admin' })
    expect(problems.map(({ details }) => details.member).sort()).toEqual([bob.id, cat.id].sort())
  })

  test('one whom an admin admits while being demoted is out, with their writes, and their key is retired', async () => {
    const places = await world()
    const { ann, bob } = await places.team({ bob: 'admin' })
    const kept = await places.admit(bob, 'kept')
    let zoe
    await apart([bob], async () => {
      await ann.space.setRole(bob.id, 'writer')
      zoe = await admitDirectly(places, bob, 'zoe')
      await zoe.write('by zoe')
    })
    zoe.online()
    await places.settle()
    await ann.write('after')
    expect(await kept.roles()).toEqual({ ann: 'owner', bob: 'writer', kept: 'writer' })
    for (const device of [ann, bob]) expect(await device.read()).toEqual(['after'])
    expect([zoe.space.role, await zoe.read()]).toEqual([undefined, []])
  })

  test('a removal beats a change of role beside it, unless the owner made that person an admin', async () => {
    const { team, settle } = await world()
    const { ann, bob, xia, yan } = await team({ bob: 'admin', xia: 'reader', yan: 'writer' })
    await yan.write('before')
    await apart([ann, bob], async () => {
      await ann.space.setRole(xia.id, 'writer')
      await ann.space.setRole(yan.id, 'admin')
      await bob.space.removeMember(xia.id)
      await bob.space.removeMember(yan.id)
    })
    await settle()
    await yan.write('after')
    for (const device of [ann, bob, yan]) {
      expect(await device.roles()).toEqual({ ann: 'owner', bob: 'admin', yan: 'admin' })
      expect(await device.read()).toEqual(['after', 'before'])
    }
  })

  test('a post by a reader, a grant by a writer and an operation in the name of another are void and reported', async () => {
    const { team, settle } = await world()
    const { ann, wil, rae } = await team({ wil: 'writer', rae: 'reader' })
    const problems = record(ann.space.problems)
    await expect(rae.write('refused')).rejects.toMatchObject(failure('NOT_AUTHORIZED', /may read the space/))
    await expect(wil.space.setRole(rae.id, 'writer')).rejects.toMatchObject(failure('NOT_AUTHORIZED', /Only an admin/))

    const { signer, keyring, id } = rae.space
    const signature = await signer.sign(Buffer.from(`skep/claim ${id} ${rae.account.device}\n`))
    await (await inside(rae)).forge({ claim: { user: signer.address, signature } })
    const secret = { locator: keyring.locator, keyOf: (...given) => ({ seal: keyring.keyOf(...given).seal }) }
    await rae
      .lines('lines', { store: rae.store, signer, secret, writers: [signer.address] })
      .append(() => [{ payload: Buffer.from('"by rae"') }])
    const forger = await inside(wil)
    await forger.forge({ grant: { person: rae.id, role: 'writer', admits: false, keeps: [], until: 0 } })
    await forger.forge({ ...removal(rae.id), person: ann.id })
    await settle()

    expect(await ann.roles()).toEqual({ ann: 'owner', wil: 'writer', rae: 'reader' })
    expect(await ann.read()).toEqual([])
    expect(problems.map(({ message }) => /It ([a-z ]+?)( 0x|\.)/.exec(message)[1]).sort()).toEqual([
      'begins to write without the right to',
      'changes the role of',
      'is not by a linked device of',
    ])
  })

  test('when a control feed forks, all agree, also through a relay that keeps one side', async () => {
    const { team, blank, settle, relay } = await world()
    const { ann, cat, xia, yan } = await team({ cat: 'reader', xia: 'writer', yan: 'writer' })
    const twin = await ann.copyTo(await blank(null))
    await apart([ann], async () => {
      await ann.space.removeMember(xia.id)
      await twin.space.setRole(yan.id, 'reader')
    })
    await cat.offline()
    cat.online(spyRemote(relay))
    twin.online(relay)
    await settle()
    for (const device of [ann, twin, cat])
      await expect.poll(device.roles).toEqual({ ann: 'owner', cat: 'reader', yan: 'reader' })
  })
})
