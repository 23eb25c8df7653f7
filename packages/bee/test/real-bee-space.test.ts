/** A space whose members have nothing but Swarm between them: see `real-bee.ts`. */
import { BeeRemote } from '@skep/bee'
import { getBlob, putBlob } from '@skep/blobs'
import { openAccount } from '@skep/spaces'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { beforeAll, describe, expect, test } from 'vitest'
import { batch, buy, emptyStore, otherUrl, PATIENT, prepare, text, url } from './real-bee.js'

async function member(payment) {
  const store = closing(await openStore())
  const connect = () => store.connect(new BeeRemote(payment))
  return { store, connect, link: connect(), account: closing(await openAccount({ store })) }
}

async function read(space) {
  const chapters = await collect(new TimelineWriter({ space, name: 'visits' }).iterate(PATIENT))
  return chapters.map(({ content, author }) => [content, author])
}

describe.skipIf(!url)('a real Bee', { timeout: 600_000 }, () => {
  beforeAll(prepare, 300_000)

  test('carries a space through an invite, a removal and a recovery', async () => {
    const ann = await member({ url, batch })
    const bo = await member({ url: otherUrl, batch: otherUrl === url ? batch : await buy(20, true, otherUrl) })
    const space = await ann.account.createSpace({ name: 'Hives' })
    const anns = new TimelineWriter({ space, name: 'visits' })
    await anns.append('welcome', PATIENT)

    const theirs = await bo.account.join(await space.createInvite(), PATIENT)
    const bos = new TimelineWriter({ space: theirs, name: 'visits' })
    await expect.poll(() => read(theirs), PATIENT).toEqual([['welcome', ann.account.id]])
    await bos.append('before', PATIENT)
    await bo.link.flushed(PATIENT)
    await bo.link.close()

    await space.removeMember(bo.account.id, PATIENT)
    const photo = await putBlob(space, 'a photo')
    await anns.append(photo, PATIENT)
    await ann.link.flushed(PATIENT)
    await bos.append('late')
    await bo.connect().flushed(PATIENT)

    const earlier = [
      ['welcome', ann.account.id],
      ['before', bo.account.id],
    ]
    expect(await read(theirs)).toEqual(earlier)
    await expect(bos.append('refused')).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })

    const { recoveryPhrase } = ann.account
    await ann.account.close()
    const again = closing(await openAccount({ store: await emptyStore(), recoveryPhrase, ...PATIENT }))
    const recovered = await again.openSpace(space.id, PATIENT)
    expect(await recovered.listMembers(PATIENT)).toMatchObject([{ id: ann.account.id, role: 'owner' }])
    expect(await read(recovered)).toEqual([...earlier, [photo, ann.account.id]])
    expect(text(await getBlob(recovered, photo, PATIENT))).toBe('a photo')
  })
})
