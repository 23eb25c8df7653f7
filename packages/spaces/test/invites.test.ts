import { randomBytes } from '@skep/hex'
import { openAccount } from '@skep/spaces'
import { encodeTicket, identityOf, Lobby, parseTicket } from '@skep/spaces/internal'
import { closing, record } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { failure, inside, setClock, world } from './world.js'

const refused = (reason) => ({ code: 'INVITE_REFUSED', details: { reason } })

test('inviter and joiner need not be online together, nor have the space open, nor keep running', async () => {
  const { team, person } = await world()
  const { ann } = await team()
  await ann.write('welcome')
  const invite = await ann.space.createInvite()
  await ann.stop()

  const bob = await person('bob')
  await expect(bob.account.join(invite, { timeout: 0 })).rejects.toMatchObject(failure('TIMEOUT', /come online/))
  await expect.poll(() => bob.store.holds.list('invite')).toHaveLength(1)
  await bob.stop()
  await bob.send()

  await ann.open()
  await expect.poll(async () => (await inside(ann)).state.roles.size).toBe(2)
  await ann.stop()
  await ann.send()

  await bob.open()
  await bob.account.sync()
  expect(await bob.account.listSpaces()).toEqual([{ id: ann.space.id, name: 'Hives' }])
  expect((await bob.account.join(invite)).role).toBe('writer')
  expect(await (await bob.openSpace(ann.space.id)).read()).toEqual(['welcome'])
})

test('of two who use one link, one is admitted, although two tabs of the inviter are at work', async () => {
  const { team, person, settle } = await world()
  const { ann } = await team()
  const invite = await ann.space.createInvite()
  await closing(await openAccount({ store: ann.store })).openSpace(ann.space.id)
  const joiners = [await person('bob'), await person('cat')]
  const results = await Promise.allSettled(joiners.map(({ account }) => account.join(invite)))
  await settle()
  expect(results.flatMap(({ reason }) => reason ?? [])).toMatchObject([refused('used')])
  expect(await ann.space.listMembers()).toHaveLength(2)
  expect(await ann.space.listInvites()).toEqual([])
})

test('an invite with several uses counts people, and a member uses none', async () => {
  const { team, person } = await world()
  const { ann, bob } = await team({ bob: 'admin' })
  const invite = await ann.space.createInvite({ role: 'reader', uses: 2 })
  expect(await bob.account.join(invite)).toBe(bob.space)
  expect((await ann.account.join(invite)).role).toBe('owner')
  await (await person('cat')).account.join(invite)
  expect(await bob.space.listInvites()).toMatchObject([{ role: 'reader', createdBy: ann.id, usesLeft: 1 }])
  await (await person('dan')).account.join(invite)
  await expect((await person('eve')).account.join(invite)).rejects.toMatchObject(refused('used'))
  expect(await bob.roles()).toEqual({ ann: 'owner', bob: 'admin', cat: 'reader', dan: 'reader' })
})

test('a link that has expired or was cancelled, or whose maker was removed, is refused and opens nothing', async () => {
  const { team, person, settle } = await world()
  const { ann, bob } = await team({ bob: 'admin' })
  const eve = await person('eve')
  const [brief, cancelled, orphan] = [
    await ann.space.createInvite({ expiresIn: 60_000 }),
    await ann.space.createInvite(),
    await bob.space.createInvite(),
  ]
  await settle()
  await bob.space.cancelInvite(`https://app.example/#${cancelled}`)
  await settle()
  await ann.space.removeMember(bob.id)
  await settle()
  setClock(60_001)
  await expect(eve.account.join(brief)).rejects.toMatchObject(refused('expired'))
  for (const invite of [cancelled, orphan])
    await expect(eve.account.join(invite)).rejects.toMatchObject(refused('cancelled'))

  // The inviter's clock decides, and not the joiner's word.
  const stretched = encodeTicket({ ...parseTicket(brief), expires: Date.now() + 60_000 })
  await expect(eve.account.join(stretched, { timeout: 0 })).rejects.toMatchObject(failure('TIMEOUT'))
  await expect.poll(() => eve.store.holds.list('invite')).toHaveLength(1)
  await settle()
  expect(await ann.roles()).toEqual({ ann: 'owner' })
  await expect(eve.account.openSpace(ann.space.id)).rejects.toMatchObject(failure('NOT_FOUND'))
  expect(Object.keys(parseTicket(brief))).toEqual(['kind', 'log', 'person', 'device', 'box', 'seed', 'expires'])
})

test('a removed member does not get back in with the link that they used', async () => {
  const { team, person, settle, link } = await world()
  const { ann } = await team()
  const [bob, invite] = [await person('bob'), await ann.space.createInvite({ uses: 10 })]
  await bob.account.join(invite)
  await ann.space.removeMember(bob.id)
  await settle()
  for (const { account } of [bob, await link(bob)])
    await expect(account.join(invite)).rejects.toMatchObject(refused('used'))
})

test('a request that is replayed with other keys, or in another space, is refused', async () => {
  const { team, person, settle } = await world()
  const { ann } = await team()
  const other = await ann.account.createSpace({ name: 'Other' })
  const [bob, eve] = [await person('bob'), await person('eve')]
  const tickets = [parseTicket(await ann.space.createInvite()), parseTicket(await other.createInvite())]
  const [here, there] = tickets.map((ticket) => new Lobby(eve.store, ticket))
  const problems = record(other.problems)
  const { self, state } = await inside(bob, bob.id)
  const request = { person: bob.id, box: self.device.box, name: 'bob', statements: state.person(bob.id).statements }
  const post = async (lobby, blob) => eve.store.putMany([...blob, await lobby.requests.sign(0, blob, lobby.signer)])

  const thief = await identityOf(randomBytes(32))
  await post(here, await here.sealRequest({ ...request, box: thief.box }, thief, tickets[0].box))
  await post(there, await here.sealRequest(request, self.device, tickets[0].box))
  await settle()
  expect([await ann.space.listMembers(), await other.listMembers()]).toMatchObject([[{ id: ann.id }], [{ id: ann.id }]])
  expect(await here.openAnswer(await eve.store.get(here.answerAddress(thief.address)), thief, {})).toEqual({
    refusal: 'unlinked',
  })
  expect(problems).toMatchObject([failure('MALFORMED', /not sealed for it/)])
  // Neither has used an invite up.
  expect((await bob.account.join(encodeTicket(tickets[1]))).name).toBe('Other')
})

describe('the text of an invite', () => {
  test('works as people pass it on', async () => {
    const { team } = await world()
    const invite = await (await team()).ann.space.createInvite()
    const lines = invite.match(/.{1,60}/g)
    const forms = [
      invite.toUpperCase(),
      `  ${invite}\n\n`,
      lines.join('\r\n'),
      `> ${lines.join('\n> ')}\n`,
      lines.join('-\n'),
      lines.join('\u00ad'),
      lines.join('=\r\n'),
      lines.join('%0D%0A'),
      `Join me at <https://skep0.example/#invite=${invite}&from=ann>. See you!`,
      `"${invite}" and this replaces the last one, which began with skep0`,
      Buffer.from(`\ufeff${invite}\r\n`),
      Buffer.from(`\ufeff${invite}\r\n`, 'utf16le'),
    ]
    for (const form of forms) expect(parseTicket(form)).toEqual(parseTicket(invite))
  })

  test('says what is wrong with it, without quoting it', async () => {
    const { team, blank } = await world()
    const { ann } = await team()
    const invite = await ann.space.createInvite()
    const changed = invite.slice(0, 90) + (invite[90] === 'y' ? 'b' : 'y') + invite.slice(91)
    const cases = [
      [invite.slice(0, -7), /cut short: 7 of its characters/],
      [invite.slice(3), /does not have "skep0"/],
      ['', /does not have "skep0"/],
      [changed, /wrong or a missing character/],
      [`${invite.slice(0, 90)}0${invite.slice(91)}`, /wrong or a missing character/],
      [undefined, /must be text/],
      [await ann.account.createDeviceInvite(), /links a device/],
    ]
    for (const [text, message] of cases) {
      const error = await ann.account.join(text).catch((error) => error)
      expect(error).toMatchObject(failure('INVALID_ARGUMENT', message))
      expect(error.message).not.toContain(invite.slice(20, 40))
    }
    await expect((await blank()).open({ deviceInvite: invite })).rejects.toMatchObject(
      failure('INVALID_ARGUMENT', /to a space/),
    )
    await expect(ann.account.join('x'.repeat(5000))).rejects.toMatchObject(failure('LIMIT_EXCEEDED'))
  })
})

test('terms that make no sense are refused', async () => {
  const { ann } = await (await world()).team()
  for (const terms of [{ role: 'owner' }, { uses: 0 }, { expiresIn: -1 }, { expires: 5 }, 'reader'])
    await expect(ann.space.createInvite(terms)).rejects.toMatchObject(failure('INVALID_ARGUMENT'))
  await expect(ann.space.createInvite({ uses: 1001 })).rejects.toMatchObject(failure('LIMIT_EXCEEDED'))
  await expect(ann.space.removeMember(`0x${'12'.repeat(20)}`)).rejects.toMatchObject(
    failure('NOT_FOUND', /not a member/),
  )
  await expect(ann.space.setName('x'.repeat(257))).rejects.toMatchObject(failure('LIMIT_EXCEEDED'))
  expect(await ann.space.listInvites()).toEqual([])
})
