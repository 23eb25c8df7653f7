import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { openStore } from '@skep/store'
import { closing, pattern } from '@skep/testing'
import { hasChromium, launchChromium } from '@skep/testing/browser'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { addItem } from '../src/skep/board.js'
import { parseInvite } from '../src/skep/invite.js'
import * as workspaces from '../src/skep/workspace.js'
import {
  button,
  createWorkspace,
  enter,
  inviteOf,
  messages,
  newProfile,
  note,
  scriptedDevice,
  shows,
  startDemo,
  todos,
  typeAt,
} from './demo.js'

const MARKUP = '<img src=x onerror="document.title=1"><b>bold'

describe.skipIf(!hasChromium())('the demo', { timeout: 400_000 }, () => {
  let browser
  beforeAll(async () => {
    browser = await launchChromium()
  })
  afterAll(() => browser?.close())

  test('two profiles join by invite, edit offline and converge, and the node holds no plaintext', async () => {
    const demo = await startDemo()
    const desk = await newProfile(browser, demo.web.url)
    await createWorkspace(desk, 'Orchard plans', 'Desk computer')
    await button(desk, 'New note').click()
    await desk.getByLabel('Note title').fill('Pruning order')
    await note(desk).fill('apples')

    const link = await inviteOf(desk)
    const secret = /#.*secret=([0-9a-f]{64})/.exec(link)[1]
    const tablet = await newProfile(browser, link)
    await enter(tablet, 'Your name', 'Field tablet')
    await shows(tablet, 'Waiting to be admitted')
    expect(tablet.url()).not.toContain(secret)
    await shows(desk, `Field tablet asks to join, with the key ${await tablet.locator('code').textContent()}`)
    await button(desk, 'Admit').click()
    await expect.poll(() => note(tablet).inputValue()).toBe('apples')

    await tablet.getByRole('switch').click()
    await typeAt(tablet, 'Home', 'quinces, ')
    await enter(tablet, 'New to-do', 'Sharpen the shears')
    await enter(tablet, 'Message', MARKUP)
    await typeAt(desk, 'End', ', medlars')
    await enter(desk, 'New to-do', 'Borrow a ladder')
    await enter(desk, 'Message', 'Frost is forecast')
    await shows(desk, 'Saved and sent')
    await shows(tablet, 'Saved here, not sent yet')
    await tablet.getByText('Not sent yet', { exact: true }).waitFor()

    // The switch, and what is waiting to be sent, outlast a reload.
    await tablet.reload()
    await shows(tablet, 'Offline. Your changes stay here')
    expect([await note(tablet).inputValue(), await note(desk).inputValue()]).toEqual([
      'quinces, apples',
      'apples, medlars',
    ])

    await tablet.getByRole('switch').click()
    for (const page of [desk, tablet]) {
      await expect.poll(() => note(page).inputValue()).toBe('quinces, apples, medlars')
      await expect.poll(() => todos(page)).toEqual(['Sharpen the shears', 'Borrow a ladder'])
      await expect.poll(() => messages(page)).toEqual([MARKUP, 'Frost is forecast'])
      await shows(page.getByRole('listitem').filter({ hasText: 'Sharpen' }), 'by Field tablet')
    }

    await button(desk, 'Versions').click()
    await button(desk, 'Save a version').click()
    await note(desk).fill('nothing left')
    await expect.poll(() => note(tablet).inputValue()).toBe('nothing left')
    await button(tablet, 'Versions').click()
    await button(tablet, 'Restore').click()
    await expect.poll(() => note(desk).inputValue()).toBe('quinces, apples, medlars')
    await expect.poll(() => desk.locator('summary bdi').allTextContents()).toEqual(['Field tablet', 'Desk computer'])

    const name = `${MARKUP}.html`
    const buffer = Buffer.concat([Buffer.from('<script>alert("an attached page")</script>'), pattern(100_000)])
    await button(tablet, 'Files').click()
    await tablet.locator('[type=file]').setInputFiles({ name, mimeType: 'text/html', buffer })
    await shows(tablet, '· Sent')
    await button(desk, 'Files').click()
    await shows(desk.getByRole('region', { name: 'Files' }), name)
    const [download] = await Promise.all([desk.waitForEvent('download'), button(desk, `Download ${name}`).click()])
    expect(readFileSync(await download.path()).equals(buffer)).toBe(true)
    expect(await desk.evaluate(() => location.protocol)).toBe('http:')

    await button(desk, 'Activity').click()
    await shows(desk, `Field tablet attached ${name}`)
    await shows(desk, 'Desk computer admitted Field tablet')
    for (const page of [desk, tablet]) expect(await page.locator('img[src=x], b').count()).toBe(0)

    // The files are searched as they are, and the chunks as the store reads them, in case the files are compressed.
    await demo.stopNode()
    const files = readdirSync(demo.datadir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
    const stored = files.map((file) => readFileSync(join(file.parentPath, file.name)))
    const store = closing(await openStore({ name: demo.datadir }))
    for await (const { addresses } of store.holds.entries())
      for (const chunk of await store.getMany(addresses)) stored.push(chunk.data)
    expect(stored.length - files.length).toBeGreaterThan(50)
    const everything = Buffer.concat(stored)
    const words = [
      'Orchard',
      'Desk computer',
      'Field tablet',
      'Pruning',
      'apples',
      'shears',
      'forecast',
      'onerror',
      'an attached page',
    ]
    expect([...words, secret, Buffer.from(secret, 'hex')].filter((word) => everything.includes(word))).toEqual([])
  })

  test('it reloads with the node and the web server down, shares edits between tabs, and then catches up', async () => {
    const demo = await startDemo()
    const page = await newProfile(browser, demo.web.url)
    await createWorkspace(page, 'Orchard', 'Desk')
    await enter(page, 'New to-do', 'before')
    await enter(page, 'Message', 'before')
    await expect.poll(() => messages(page)).toEqual(['before'])
    await shows(page, 'Saved and sent')
    await page.waitForFunction(() => navigator.serviceWorker.controller)

    await demo.stopNode()
    await demo.web.close()
    await page.reload()
    await shows(page, 'The node is out of reach')
    await expect.poll(() => messages(page)).toEqual(['before'])

    const tab = await page.context().newPage()
    await tab.goto(page.url())
    await enter(tab, 'New to-do', 'from the other tab')
    await enter(tab, 'Message', 'from the other tab')
    await expect.poll(() => todos(page)).toEqual(['before', 'from the other tab'])
    await expect.poll(() => messages(page)).toEqual(['before', 'from the other tab'])
    await shows(page, 'Saved here, not sent yet')

    await demo.restartNode()
    for (const view of [page, tab]) await shows(view, 'Saved and sent')
  })

  test('side by side, typing merges by character around the caret, also in mid-composition', async () => {
    const demo = await startDemo()
    const page = await newProfile(browser, demo.web.url)
    await page.getByRole('link', { name: 'Watch two devices merge' }).click()
    const [laptop, phone] = ['Laptop', 'Phone'].map((name) => page.getByRole('region', { name, exact: true }))
    const bothShow = (text) =>
      expect.poll(() => Promise.all([laptop, phone].map((view) => note(view).inputValue()))).toEqual([text, text])
    await note(laptop).fill('one 🐝 three')
    await bothShow('one 🐝 three')

    /** The phone types on both sides of the laptop's caret, and delivers that while the laptop has the focus. */
    async function surround(before, after, meanwhile) {
      await phone.getByRole('switch').click()
      await typeAt(phone, 'Home', before)
      await typeAt(phone, 'End', after)
      await enter(phone, 'New to-do', `marker ${before}`)
      await note(laptop).focus()
      await meanwhile()
      await phone.getByRole('switch').dispatchEvent('click')
      await shows(laptop, `marker ${before}`)
    }

    await surround('(', ')', async () => {
      await note(laptop).evaluate((field) => field.setSelectionRange(6, 6))
      await page.keyboard.type(' tw')
    })
    await page.keyboard.type('o')
    await bothShow('(one 🐝 two three)')
    await shows(page, 'Merged, with both edits kept')

    const input = await page.context().newCDPSession(page)
    await surround('[', ']', () =>
      input.send('Input.imeSetComposition', { text: 'はち', selectionStart: 2, selectionEnd: 2 }),
    )
    await input.send('Input.insertText', { text: '蜂' })
    await page.keyboard.type('!')
    await bothShow('[(one 🐝 two蜂! three)]')

    await Promise.all([page.waitForEvent('load'), button(page, 'Start over').click()])
    await expect.poll(() => note(phone).inputValue()).toMatch(/^Check every frame/)
  })

  test('a newcomer gets the last messages, older ones on scrolling, and nothing that is malformed', async () => {
    const demo = await startDemo()
    const device = await scriptedDevice(demo.address)
    const seat = await workspaces.createWorkspace(device, 'Archive', 'Script')
    const owner = await workspaces.openWorkspace(device, seat)
    const texts = Array.from({ length: 70 }, (_, i) => `message ${i}`)
    for (const text of [...texts, { not: 'text' }]) await owner.chat.post(text)
    addItem(owner.board, 'todos', { text: 'well formed', done: false })
    addItem(owner.board, 'todos', { text: { nested: true }, done: 'maybe' })
    addItem(owner.board, 'files', { name: 'no reference', size: 1, reference: 'nonsense' })
    owner.board.change((draft) => Object.assign(draft, { notes: 7 }))
    owner.activity.record('constructor', 'no such action')

    const query = new URLSearchParams({ v: '1', title: seat.title, owner: seat.owner, secret: seat.secret })
    const page = await newProfile(browser, `${demo.web.url}#/join?${query}`)
    await enter(page, 'Your name', 'Reader')
    await expect.poll(() => owner.requests.value).toHaveLength(1)
    await owner.admit(owner.requests.value[0])

    await expect.poll(() => messages(page)).toEqual(texts.slice(-29))
    for (const count of [59, 70]) {
      await page.getByRole('log').evaluate((log) => log.scrollTo({ top: -log.scrollHeight }))
      await expect.poll(() => messages(page)).toEqual(texts.slice(-count))
    }
    await expect.poll(() => todos(page)).toEqual(['well formed'])
    await button(page, 'New note').click()
    await note(page).fill('mended')
    await expect.poll(() => Object.values(owner.board.value.notes)).toMatchObject([{ text: 'mended' }])
    await button(page, 'Files').click()
    await shows(page, 'No files yet')
    await button(page, 'Activity').click()
    await shows(page, 'Script admitted Reader')
    expect(await page.getByText('no such action').count()).toBe(0)

    await page.goto(`${demo.web.url}#/join?${query}`.slice(0, -5))
    await shows(page, 'This invite link is incomplete')
  })
})

test('newcomers who ask at the same moment all reach the owner', async () => {
  const { address } = await startDemo()
  const device = await scriptedDevice(address)
  const seat = await workspaces.createWorkspace(device, 'Crowd', 'Owner')
  const owner = await workspaces.openWorkspace(device, seat)
  const names = ['Kiosk', 'Phone', 'Tablet']
  const newcomers = await Promise.all(names.map(() => scriptedDevice(address)))
  await Promise.all(newcomers.map(({ connection }) => connection.ready({ timeout: 100_000 })))
  await Promise.all(newcomers.map((newcomer, i) => workspaces.openWorkspace(newcomer, { ...seat, name: names[i] })))
  await expect.poll(() => owner.requests.value.map(({ name }) => name).sort()).toEqual(names)
})

test('an invite of a later version is refused by name, and upper case is read', () => {
  const query = `title=Plans&owner=0x${'AB'.repeat(20)}&secret=${'CD'.repeat(32)}`
  expect(parseInvite(`v=1&${query}`)).toEqual({
    title: 'Plans',
    owner: `0x${'ab'.repeat(20)}`,
    secret: 'cd'.repeat(32),
  })
  expect(() => parseInvite(`v=2&${query}`)).toThrow(expect.objectContaining({ code: 'UNSUPPORTED_VERSION' }))
})
