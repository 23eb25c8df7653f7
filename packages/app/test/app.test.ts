import {
  inviteLink,
  openApp,
  showPresence,
  spaceFromLink,
  watchApp,
  watchLink,
  watchMembers,
  watchPresence,
  watchSpace,
  watchSyncStatus,
} from '@skep/app'
import { watchDocument } from '@skep/app/document'
import { watchYjs } from '@skep/app/yjs'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { closing, spyRemote, tempFolder } from '@skep/testing'
import { filter, firstValueFrom } from 'rxjs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { team, watching } from './people.js'

const LIST = { name: 'list', doc: { items: [] } }
const PAGE = 'https://app.example/notes?x=1'

test('closing an app saves the edits of all that is watched, and tells those who watch', async () => {
  const config = { name: tempFolder(), node: null }
  const open = async () => {
    const app = closing(await openApp(config))
    const space = await spaceFromLink(app, { name: 'Notes', link: PAGE })
    const live = watchDocument({ space, ...LIST })
    return { app, live, list: await watching(live), page: await watching(watchYjs({ space, name: 'page' })) }
  }
  const first = await open()
  first.list.data.change((draft) => draft.items.push('milk'))
  first.page.data.doc.getText().insert(0, 'honey')
  expect(first.list.data.saved).toBe(false)
  await Promise.all([first.app.close(), first.app.close()])
  expect(first.live.current).toMatchObject({ status: 'failed', error: { code: 'CLOSED' } })

  const second = await open()
  expect([second.list.data.value.items, `${second.page.data.doc.getText()}`]).toEqual([['milk'], 'honey'])
  expect(await second.app.account.listSpaces()).toHaveLength(1)
})

test('what is watched keeps its space and its app open, and they close after it', async () => {
  const store = closing(await openStore())
  const app = await watching(watchApp({ store, node: null }))
  const { account } = app.data
  const space = await watching(watchSpace(app.data, (await account.createSpace({ name: 'Hives' })).id))
  const [opened, live] = [space.data, watchDocument({ space: space.data, ...LIST })]
  const list = await watching(live)
  // This one is let go at the time when the others would be.
  const marker = watchYjs({ space: opened, name: 'marker' })
  const marking = await watching(marker)
  for (const watched of [app, space, marking]) watched.stop()
  await expect.poll(() => marker.current.status).toBe('loading')
  expect(list.data.change((draft) => draft.items.push('milk'))).toBe(true)

  const { doc } = list.data
  list.stop()
  await expect.poll(() => account.signal.aborted).toBe(true)
  expect([opened.signal.aborted, store.signal.aborted]).toEqual([true, false])
  expect(() => doc.change(() => {})).toThrow(expect.objectContaining({ code: 'CLOSED' }))
})

test('documents that are opened offline are not caught up, until they have what the others wrote', async () => {
  const { ann, admit } = await team()
  const bob = await admit('Bob')
  await bob.offline()
  const open = ({ space }) =>
    Promise.all([watchDocument({ space, ...LIST }), watchYjs({ space, name: 'page' })].map(watching))
  const [list, page] = await open(ann)
  list.data.change((draft) => draft.items.push('milk'))
  page.data.doc.getText().insert(0, 'honey')
  await Promise.all([list.data.doc.push(), page.data.provider.flush()])
  await ann.send()

  const theirs = await open(bob)
  const contents = () => [theirs[0].data.value.items, `${theirs[1].data.doc.getText()}`]
  const caughtUp = () => theirs.map(({ data }) => data.caughtUp)
  expect([contents(), caughtUp()]).toEqual([
    [[], ''],
    [false, false],
  ])
  bob.online()
  await expect.poll(caughtUp).toEqual([true, true])
  expect(contents()).toEqual([['milk'], 'honey'])
})

test('a link joins once, and a link without a space gives the one that was last opened', async () => {
  const { ann, person } = await team()
  const [bob, cy] = [await person('Bob'), await person('Cy')]
  const own = await spaceFromLink(bob.app, { name: 'A first', link: PAGE })
  const link = await inviteLink(ann.space, { role: 'reader', base: `${PAGE}#space=${ann.space.id}` })
  expect(link).toMatch(/^https:\/\/app\.example\/notes\?x=1#invite=skep0\w+$/)
  const follow = ({ app }, link) => spaceFromLink(app, { name: 'Another', link })

  expect(await follow(bob, link)).toMatchObject({ id: ann.space.id, role: 'reader' })
  expect(await follow(bob, PAGE)).toMatchObject({ name: 'Hives' })
  expect(await follow(bob, `#space=${own.id}`)).toBe(own)
  expect(await follow(bob, PAGE)).toBe(own)
  await expect(follow(cy, link)).rejects.toMatchObject({ code: 'INVITE_REFUSED' })
  await expect(follow(cy, link.slice(0, -9))).rejects.toThrow(/cut short/)
  await expect(follow(cy, `#space=${own.id}`)).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await expect(inviteLink(ann.space)).rejects.toThrow(/Pass it as base/)
})

test('an invite waits for its maker beyond the usual timeout', async () => {
  const { ann, person } = await team()
  const [bob, link] = [await person('Bob'), await inviteLink(ann.space, { base: PAGE })]
  await ann.offline()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true })
  onTestFinished(() => vi.useRealTimers())
  const joining = firstValueFrom(
    watchLink(bob.app, { name: 'Unused', link }).pipe(filter(({ status }) => status !== 'loading')),
  )
  await vi.advanceTimersByTimeAsync(40_000)
  ann.online()
  expect(await joining).toEqual({ status: 'ready', data: ann.space.id })
})

test('a space that is on the device opens without waiting for a silent node', async () => {
  const { ann } = await team()
  await ann.space.close()
  await ann.offline()
  ann.store.connect(Object.assign(spyRemote(closing(await openStore())), { mode: 'silent' }))
  // No timeout can end a wait.
  vi.useFakeTimers({ toFake: ['setTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  expect(await spaceFromLink(ann.app, { name: 'Unused', link: PAGE })).toMatchObject({ name: 'Hives' })
})

test('members are there at once, and one that has not changed stays the same object', async () => {
  const { ann, admit } = await team()
  const live = watchMembers(ann.space)
  const states = []
  const subscription = live.subscribe((state) => states.push(state))
  expect(states).toMatchObject([{ status: 'ready', data: [{ name: 'Ann', role: 'owner' }] }])
  await admit('Bob')
  await expect.poll(() => live.current.data.map(({ name }) => name)).toEqual(['Ann', 'Bob'])
  expect(live.current.data[0]).toBe(states[0].data[0])
  subscription.unsubscribe()
})

test('of two presence states the later is shown, and the earlier returns when that is withdrawn', async () => {
  const { ann, admit } = await team()
  const others = await watching(watchPresence({ space: (await admit('Bob')).space, name: 'where' }))
  const seen = () => others.data.map(({ state }) => state)
  const [first, second] = ['hall', 'attic'].map((state) => showPresence({ space: ann.space, name: 'where' }, state))
  await expect.poll(seen).toEqual(['attic'])
  second()
  await expect.poll(seen).toEqual(['hall'])
  first()
  await expect.poll(seen).toEqual([])
})

test('the status follows the connection and the outbox, and the phrase replaces an account that is unused', async () => {
  const [node] = (await startNode({ store: closing(await openStore()) })).addresses
  const app = closing(await openApp({ store: closing(await openStore()), node }))
  const status = await watching(watchSyncStatus(app))
  await expect.poll(() => status.data).toMatchObject({ state: 'connected', synced: true, pending: false })
  status.data.setOnline(false)
  expect(status.data).toMatchObject({ state: 'offline', synced: false, pending: false })
  await app.account.createSpace({ name: 'Hives' })
  await expect.poll(() => status.data.pending).toBe(true)
  app.setOnline(true)
  await expect.poll(() => status.data).toMatchObject({ synced: true, pending: false })

  const store = closing(await openStore())
  await (await openApp({ store, node })).close()
  const { account } = closing(await openApp({ store, node, recoveryPhrase: app.account.recoveryPhrase }))
  expect(await account.listSpaces()).toMatchObject([{ name: 'Hives' }])
})

test('a wrong configuration is refused by name, and leaves the store closed', async () => {
  const name = tempFolder()
  await expect(openApp({ name })).rejects.toThrow(/node must be the address of a node, or null/)
  await expect(openApp({ name, node: null, password: 'x' })).rejects.toThrow(/password/)
  await expect(openApp({ name, node: 'nonsense' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  await expect(openApp({ name, node: null, recoveryPhrase: 'no such words' })).rejects.toMatchObject({
    code: 'INVALID_MNEMONIC',
  })
  expect(closing(await openApp({ name, node: null })).connection).toBeUndefined()
  expect(() => watchDocument({ space: undefined, ...LIST })).toThrow(/space must be an open space/)
})
