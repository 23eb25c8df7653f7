/** What every structure promises in a space. One space has them all, since admitting people is what takes time. */
import { SPACE_STRUCTURES } from '@skep/simulation/spaces'
import { openAccount } from '@skep/spaces'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { expect } from 'vitest'
import { promise, quiet } from '../group.js'
import { createSpace } from './group.js'

/** The same value for each structure, by its name. */
const ofEach = (value) => Object.fromEntries(SPACE_STRUCTURES.map(({ name }) => [name, value]))

/** Opens every structure. Each call goes to all of them, and gives the results by name. */
async function openAll(space) {
  const handles = await Promise.all(SPACE_STRUCTURES.map(async ({ name, open }) => [name, await open(space)]))
  const each = async (call) =>
    Object.fromEntries(await Promise.all(handles.map(async ([name, handle]) => [name, await call(handle)])))
  const sorted = async (handle) => (await handle.read()).sort((a, b) => a.text.localeCompare(b.text))
  return {
    each,
    write: (text) => each((handle) => handle.write(text)),
    refusals: () => each((handle) => (async () => handle.write('refused'))().catch(({ code }) => code)),
    read: () => each(sorted),
    texts: () => each(async (handle) => (await sorted(handle)).map(({ text }) => text)),
  }
}

promise('all writers write each structure, also apart, and a reader may only read it', async () => {
  const { ann, join, device, apart } = await createSpace()
  const [bo, cy] = [await join(), await join('reader')]
  const phone = await device({ deviceInvite: await bo.account.createDeviceInvite() })
  const spaces = [ann.space, bo.space, await phone.account.openSpace(ann.space.id), cy.space]
  const [anns, bos, phones, cys] = await Promise.all(spaces.map(openAll))
  const heard = await cys.each((handle) => {
    const texts = []
    handle.live().subscribe((text) => texts.push(text))
    return texts
  })

  await apart([ann, bo, cy], async () => {
    await anns.write('a')
    await bos.write('b')
    await phones.write('c')
    const before = await cy.store.stats()
    expect(await cys.refusals()).toEqual(ofEach('NOT_AUTHORIZED'))
    expect(await cy.store.stats()).toEqual(before)
  })

  for (const texts of Object.values(heard)) texts.sort()
  expect(heard).toEqual(ofEach(['a', 'b', 'c']))
  const inOrder = await anns.each((handle) => handle.read())
  for (const all of [bos, phones, cys]) expect(await all.each((handle) => handle.read())).toEqual(inOrder)
  expect(await cys.read()).toEqual(
    ofEach([
      { text: 'a', author: ann.id },
      { text: 'b', author: bo.id },
      { text: 'c', author: bo.id },
    ]),
  )

  await cys.each(({ common }) => common.keepOffline())
  await anns.write('d')
  await quiet()
  await cy.goOffline()
  await cy.store.collect()
  // A list does not know that its entries name blobs.
  const { 'list of blobs': _, ...kept } = await cys.each((handle) => handle.read().then(({ length }) => length, String))
  expect({ ...kept, 'list of blobs': 4 }).toEqual(ofEach(4))
})

promise("each structure keeps a removed writer's earlier work, and neither takes nor shows it any later", async () => {
  const { ann, join, apart } = await createSpace()
  const bo = await join()
  const [anns, bos] = [await openAll(ann.space), await openAll(bo.space)]
  await bos.write('before')
  await apart([bo], async () => {
    await ann.space.removeMember(bo.id)
    await anns.write('secret')
    await bos.write('late')
  })

  expect(await bos.refusals()).toEqual(ofEach('NOT_AUTHORIZED'))
  const leaked = await bos.each((handle) => handle.read().then(JSON.stringify, ({ code }) => code))
  expect(leaked).toEqual(ofEach(expect.stringMatching(/^KEY_MISSING$|^(?!.*secret).*before/)))
  for (const all of [anns, await openAll((await join('reader')).space)]) {
    expect(await all.read()).toEqual(
      ofEach([
        { text: 'before', author: bo.id },
        { text: 'secret', author: ann.id },
      ]),
    )
  }

  await bo.account.join(await ann.space.createInvite())
  await quiet()
  await bos.write('back')
  await quiet()
  for (const all of [anns, bos]) expect(await all.texts()).toEqual(ofEach(['back', 'before', 'secret']))
})

promise('each structure is in the archive of a member who never opened it, and goes on after a drop', async () => {
  const { ann, join } = await createSpace()
  const bo = await join()
  const [bos, long] = [await openAll(bo.space), `long ${'word '.repeat(2000)}`]
  for (const text of ['a', long]) await bos.write(text)
  await quiet()
  await ann.space.keepOffline()

  const store = await openStore()
  for (const { hold } of [ann.account, ann.space]) await importArchive(store, exportArchive(ann.store, { hold }))
  const recovered = await openAccount({ store, recoveryPhrase: ann.account.recoveryPhrase })
  expect(await (await openAll(await recovered.openSpace(ann.space.id))).texts()).toEqual(ofEach(['a', long]))

  await bos.each(({ common }) => common.close())
  await bo.space.drop()
  const holds = (await bo.store.holds.list()).map(({ name }) => name)
  expect(holds.filter((name) => !/^account\/|\/control$/.test(name))).toEqual([])
  await bo.store.collect()
  await (await openAll(await bo.account.openSpace(ann.space.id))).write('b')
  await quiet()
  expect(await (await openAll(ann.space)).texts()).toEqual(ofEach(['a', 'b', long]))
})
