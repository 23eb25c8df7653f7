// @vitest-environment happy-dom
import { watchYjs } from '@skep/app/yjs'
import {
  inviteLink,
  useApp,
  useDevices,
  useLinkedSpace,
  useMembers,
  usePresence,
  useSpace,
  useSpaces,
  useSyncStatus,
} from '@skep/react'
import { useChannel } from '@skep/react/channel'
import { useDocument } from '@skep/react/document'
import { useTimeline } from '@skep/react/timeline'
import { useYjs } from '@skep/react/yjs'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { beforeEach, expect, test } from 'vitest'
import { team, watching } from '../../app/test/people.js'
import { probe, render } from './render.js'

const LIST = { name: 'list', doc: { title: '', items: [] } }
const names = (list) => list.map(({ name }) => name).join()

beforeEach(() => history.replaceState(null, '', '#'))

test('the provider opens an account and a space once under StrictMode, and closes all when it has gone', async () => {
  const store = closing(await openStore())
  const view = probe(
    () => {
      const space = useLinkedSpace({ name: 'Notes' })
      const [list, page] = [useDocument({ space, ...LIST }), useYjs({ space, name: 'page' })]
      return { app: useApp(), space, list, page, spaces: useSpaces(), devices: useDevices(), status: useSyncStatus() }
    },
    ({ spaces, devices, status, list }) => `${names(spaces)} ${names(devices)} ${status.state} ${list.value.items}`,
  )
  const page = render({ store, node: null, deviceName: 'Desk' }, view.element)
  await page.shows('Notes Desk offline ')
  const { app, space, list } = view.last
  expect(location.hash).toBe(`#space=${space.id}`)
  expect(new Set(view.results.flatMap(({ app, list, page }) => [app, list.doc, page.doc])).size).toBe(3)

  list.change((draft) => draft.items.push('milk'))
  page.unmount()
  await expect.poll(() => app.account.signal.aborted).toBe(true)
  expect([space.signal.aborted, view.last.page.doc.isDestroyed]).toEqual([true, true])
  await render({ store, node: null }, view.element).shows('Notes Desk offline milk')
})

test('components share one document, and each renders only for what it reads', async () => {
  const { app, space } = (await team()).ann
  const title = probe(
    () => useDocument({ space, ...LIST, select: (doc) => doc.title }),
    ({ value }) => value,
  )
  const urgent = probe(
    () => useDocument({ space, ...LIST, select: ({ items }) => items.filter((item) => item.endsWith('!')) }),
    ({ value }) => `[${value}]`,
  )
  const button = probe(() => useDocument({ space, ...LIST }))
  const whole = probe(
    () => useDocument({ space, ...LIST }),
    ({ value, saved }) => `${value.items.length} ${saved}`,
  )
  const page = render({ app }, title.element, urgent.element, button.element, whole.element)
  await page.shows('[]0 true')
  const probes = [title, urgent, button]
  expect(new Set(probes.map(({ last }) => last.doc)).size).toBe(1)
  const rendersFor = async (edit, text) => {
    const before = probes.map(({ results }) => results.length)
    button.last.change(edit)
    await page.shows(text)
    return probes.map(({ results }, i) => results.length > before[i])
  }

  expect(await rendersFor((doc) => doc.items.push('milk'), '[]1 true')).toEqual([false, false, false])
  expect(await rendersFor((doc) => doc.items.push('wax!'), '[wax!]2 true')).toEqual([false, true, false])
  expect(await rendersFor((doc) => Object.assign(doc, { title: 'Shop' }), 'Shop[wax!]2 true')).toEqual([
    true,
    false,
    false,
  ])
  // As an event handler would, it reads a field that it has never rendered.
  expect(button.last.value.items).toEqual(['milk', 'wax!'])
})

test('a document stays open while any component has it, and another name gives another', async () => {
  const { app, space } = (await team()).ann
  const [one, two, other] = ['a', 'a', 'b'].map((name) =>
    probe(
      () => useYjs({ space, name }),
      () => name,
    ),
  )
  const page = render({ app }, one.element, other.element)
  await page.shows('ab')
  page.show(two.element)
  await expect.poll(() => other.last.doc.isDestroyed).toBe(true)
  expect(two.last.doc).toBe(one.last.doc)
  expect(two.last.doc.isDestroyed).toBe(false)
})

test('loading, empty and failed are told apart, with and without Suspense', async () => {
  const { ann, person, admit } = await team()
  const [bob, cy] = [await admit('Bob'), await person('Cy')]
  const describe = ({ status, data, error }) => `${status} ${data?.entries?.length ?? data?.name ?? error?.code ?? ''}`
  const chat = probe(() => useChannel({ space: bob.space, name: 'chat', suspense: false }), describe)
  await render({ app: bob.app }, chat.element).shows('ready 0')
  expect(chat.results[0]).toEqual({ status: 'loading' })
  await expect.poll(() => chat.last.data.caughtUp).toBe(true)

  const plain = probe(() => useSpace(ann.space.id, { suspense: false }), describe)
  const suspending = probe(
    () => useSpace(ann.space.id),
    ({ name }) => name,
  )
  const pages = [render({ app: cy.app }, plain.element), render({ app: cy.app }, suspending.element)]
  await pages[0].shows('failed NOT_FOUND')
  await pages[1].shows(`${plain.last.error.message} Try again`)

  await cy.app.account.join(await ann.space.createInvite())
  pages[1].element.querySelector('[role=alert] button').click()
  await pages[0].shows('ready Hives')
  await pages[1].shows('Hives')
})

test('an invite in the address waits for its maker, while what has loaded beside it stays open', async () => {
  const { ann, person } = await team()
  const bob = await person('Bob')
  const own = await bob.app.account.createSpace({ name: 'Own' })
  const link = await inviteLink(ann.space)
  await ann.send()
  await ann.offline()
  history.replaceState(null, '', link)
  const docs = new Set()
  const view = probe(
    () => {
      docs.add(useYjs({ space: own, name: 'page' }).doc)
      const space = useLinkedSpace({ name: 'Unused' })
      return { space, members: useMembers(space) }
    },
    ({ space, members }) => `${space.name} ${space.role} ${names(members)}`,
  )
  const page = render({ app: bob.app }, view.element)
  await expect.poll(() => docs.size).toBe(1)
  // Twice the time after which anything that is not in use is let go.
  for (const name of ['first', 'second']) {
    const marker = watchYjs({ space: own, name })
    ;(await watching(marker)).stop()
    await expect.poll(() => marker.current.status).toBe('loading')
  }
  await page.shows('Loading')

  ann.online()
  await page.shows('Hives writer Ann,Bob')
  expect([docs.size, location.hash]).toEqual([1, `#space=${ann.space.id}`])
  await ann.space.setRole(bob.app.account.id, 'reader')
  await page.shows('Hives reader Ann,Bob')

  location.hash = '#invite=skep0abc'
  await page.shows(expect.stringMatching(/The invite is cut short/))
  location.hash = `#space=${own.id}`
  await page.shows('Own owner Bob')
})

test('two people see one another’s text, messages, events and presence', async () => {
  const { ann, admit } = await team()
  const bob = await admit('Bob')
  const [anns, bobs] = [ann, bob].map(({ app, space }) => {
    const editor = probe(
      () => useYjs({ space, name: 'page' }),
      ({ writable }) => `${writable} `,
    )
    const chat = probe(
      () => useChannel({ space, name: 'chat', pageSize: 1 }),
      ({ entries }) => `[${entries.map(({ data }) => data)}]`,
    )
    const log = probe(
      () => useTimeline({ space, name: 'log' }),
      ({ entries }) => `[${entries.map(({ content }) => content)}]`,
    )
    const here = probe(
      () => usePresence({ space, state: { name: app.account.name } }),
      (others) => names(others.map(({ state }) => state)),
    )
    const elements = [editor.element, chat.element, log.element]
    return { editor, chat, log, elements, ...render({ app }, ...elements, here.element) }
  })
  await anns.shows('true [][]Bob')
  await bobs.shows('true [][]Ann')
  const renders = bobs.editor.results.length
  anns.editor.last.doc.getText().insert(0, 'typed')
  await anns.chat.last.append('hello')
  await anns.log.last.append('opened')
  await bobs.shows('true [hello][opened]Ann')
  await expect.poll(() => `${bobs.editor.last.doc.getText()}`).toBe('typed')
  expect(bobs.editor.results).toHaveLength(renders)

  anns.show(...anns.elements)
  await bobs.shows('true [hello][opened]')
  await ann.space.removeMember(bob.app.account.id)
  await bobs.shows('false [hello][opened]')
})

test('a failure to open is shown as text, or by renderError', async () => {
  const store = closing(await openStore())
  const plain = render({ store, node: '<b>nonsense</b>' }, 'never')
  await plain.shows(expect.stringContaining('<b>nonsense</b>'))
  expect(plain.element.querySelector('b')).toBeNull()
  await render({ store, renderError: ({ code }) => code }, 'never').shows('INVALID_ARGUMENT')
})
