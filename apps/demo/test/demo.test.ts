import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inviteLink } from '@skep/app'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { openStore } from '@skep/store'
import { closing, pattern } from '@skep/testing'
import { hasChromium, launchChromium } from '@skep/testing/browser'
import { TimelineWriter } from '@skep/timeline'
import jsQR from 'jsqr'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { addItem, BOARD } from '../src/skep/board.js'
import {
  accept,
  button,
  createWorkspace,
  enter,
  inviteOf,
  messages,
  newProfile,
  note,
  poll,
  scriptedDevice,
  shows,
  startDemo,
  textOf,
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

  test('two people join by invite, edit offline and converge, one is removed, and the node holds no plaintext', async () => {
    const demo = await startDemo()
    const desk = await newProfile(browser, demo.web.url)
    await createWorkspace(desk, 'Orchard plans', 'Desk computer')
    await button(desk, 'New note').click()
    await desk.getByLabel('Note title').fill('Pruning order')
    await note(desk).fill('apples')

    const link = await inviteOf(desk)
    const secret = /#invite=(\w+)/.exec(link)[1]
    const tablet = await newProfile(browser, link)
    await accept(tablet, 'Field tablet')
    await poll(() => textOf(tablet)).toBe('apples')
    expect(tablet.url()).toBe(desk.url())

    await desk.getByRole('img', { name: 'Here now: Field tablet' }).waitFor()
    await note(tablet).press('ControlOrMeta+a')
    await poll(() => note(desk).locator('.selected').allTextContents()).toEqual(['apples'])
    expect(await note(desk).locator('.caret').getAttribute('data-name')).toBe('Field tablet')

    await tablet.getByRole('switch').click()
    await typeAt(tablet, 'start', 'quinces, ')
    await enter(tablet, 'New to-do', 'Sharpen the shears')
    await enter(tablet, 'Message', MARKUP)
    await typeAt(desk, 'end', ', medlars')
    await enter(desk, 'New to-do', 'Borrow a ladder')
    await enter(desk, 'Message', 'Frost is forecast')
    await shows(desk, 'Saved and sent')
    await shows(tablet, 'Saved here, not sent yet')
    await tablet.getByText('Not sent yet', { exact: true }).waitFor()

    // The switch, and what is waiting to be sent, outlast a reload.
    await tablet.reload()
    await shows(tablet, 'Offline. Your changes stay here')
    expect([await textOf(tablet), await textOf(desk)]).toEqual(['quinces, apples', 'apples, medlars'])

    await tablet.getByRole('switch').click()
    for (const page of [desk, tablet]) {
      await poll(() => textOf(page)).toBe('quinces, apples, medlars')
      await poll(() => todos(page)).toEqual(['Sharpen the shears', 'Borrow a ladder'])
      await poll(() => messages(page)).toEqual([MARKUP, 'Frost is forecast'])
      await shows(page.getByRole('listitem').filter({ hasText: 'Sharpen' }), 'by Field tablet')
    }

    await button(desk, 'Versions').click()
    await button(desk, 'Save a version').click()
    await note(desk).fill('nothing left')
    await poll(() => textOf(tablet)).toBe('nothing left')
    await button(tablet, 'Versions').click()
    await button(tablet, 'Restore').click()
    await poll(() => textOf(desk)).toBe('quinces, apples, medlars')
    await poll(() => desk.locator('summary bdi').allTextContents()).toEqual(['Field tablet', 'Desk computer'])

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
    for (const page of [desk, tablet]) expect(await page.locator('img[src=x], b').count()).toBe(0)

    await button(desk, 'People').click()
    await button(desk, 'Remove Field tablet').click()
    await shows(tablet, 'You no longer have access')
    await enter(desk, 'Message', 'Said afterwards')
    await poll(() => messages(desk)).toHaveLength(3)
    await shows(desk, 'Saved and sent')
    expect(await messages(tablet)).not.toContain('Said afterwards')
    expect(await note(tablet).getAttribute('contenteditable')).toBe('false')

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
    expect([...words, secret].filter((word) => everything.includes(word))).toEqual([])
  })

  test('it reloads with the node and the web server down, shares edits between tabs, and then catches up', async () => {
    const demo = await startDemo()
    const page = await newProfile(browser, demo.web.url)
    await createWorkspace(page, 'Orchard', 'Desk')
    await enter(page, 'New to-do', 'before')
    await enter(page, 'Message', 'before')
    await poll(() => messages(page)).toEqual(['before'])
    await shows(page, 'Saved and sent')
    await page.waitForFunction(() => navigator.serviceWorker.controller)

    await demo.stopNode()
    await demo.web.close()
    await page.reload()
    await shows(page, 'The node is out of reach')
    await poll(() => messages(page)).toEqual(['before'])

    const tab = await page.context().newPage()
    await tab.goto(page.url())
    await enter(tab, 'New to-do', 'from the other tab')
    await enter(tab, 'Message', 'from the other tab')
    await poll(() => todos(page)).toEqual(['before', 'from the other tab'])
    await poll(() => messages(page)).toEqual(['before', 'from the other tab'])
    await shows(page, 'Saved here, not sent yet')

    await demo.restartNode()
    for (const view of [page, tab]) await shows(view, 'Saved and sent')
  })

  test('side by side, typing merges by character around the caret, also in mid-composition', async () => {
    const demo = await startDemo()
    const page = await newProfile(browser, demo.web.url)
    await page.getByRole('link', { name: 'Watch two devices merge' }).click()
    const [laptop, phone] = ['Laptop', 'Phone'].map((name) => page.getByRole('region', { name, exact: true }))
    const title = (view) => view.getByLabel('Note title')
    const bothShow = (read, text) => poll(() => Promise.all([laptop, phone].map(read))).toEqual([text, text])
    await note(laptop).press('ControlOrMeta+a')
    await page.keyboard.insertText('one 🐝 three')
    await bothShow(textOf, 'one 🐝 three')

    /** The phone types offline, and delivers that while the laptop is in the middle of typing. */
    async function apart(marker, onPhone, onLaptop) {
      await phone.getByRole('switch').click()
      await onPhone()
      await enter(phone, 'New to-do', marker)
      await onLaptop()
      await phone.getByRole('switch').dispatchEvent('click')
      await shows(laptop, marker)
    }

    await apart(
      'first marker',
      () => typeAt(phone, 'start', '(').then(() => typeAt(phone, 'end', ')')),
      () => typeAt(laptop, 7, ' tw'),
    )
    await shows(page, 'Merged, with both edits kept')
    await page.keyboard.type('o')
    await bothShow(textOf, '(one 🐝 two three)')

    const input = await page.context().newCDPSession(page)
    await apart(
      'second marker',
      () => title(phone).fill('Late Spring inspection'),
      async () => {
        await title(laptop).press('End')
        await input.send('Input.imeSetComposition', { text: 'はち', selectionStart: 2, selectionEnd: 2 })
      },
    )
    await input.send('Input.insertText', { text: '蜂' })
    await page.keyboard.type('!')
    await bothShow((view) => title(view).inputValue(), 'Late Spring inspection蜂!')

    await Promise.all([page.waitForEvent('load'), button(page, 'Start over').click()])
    await poll(() => textOf(phone)).toMatch(/^Check every frame/)
  })

  test('a newcomer gets the last messages, older ones on scrolling, and nothing that is malformed', async () => {
    const demo = await startDemo()
    const space = await (await scriptedDevice(demo.address, 'Script')).account.createSpace({ name: 'Archive' })
    const texts = Array.from({ length: 70 }, (_, i) => `message ${i}`)
    await new ChannelManager({ space }).postManyToChannel(
      'chat',
      [...texts, { not: 'text' }].map((text) => ({ text })),
    )
    const board = await DocSynchronizer.init({ space, ...BOARD })
    addItem(board, 'todos', { text: 'well formed', done: false })
    addItem(board, 'todos', { text: { nested: true }, done: 'maybe' })
    addItem(board, 'files', { name: 'no reference', size: 1, reference: 'nonsense' })
    board.change((draft) => Object.assign(draft, { notes: 7 }))
    const activity = new TimelineWriter({ space, name: 'activity' })
    await activity.append({ action: 'constructor', subject: 'no such action' })
    await activity.append({ action: 'added', subject: 'well formed' })

    const link = await inviteLink(space, { base: demo.web.url })
    const page = await newProfile(browser, link.slice(0, -5))
    await accept(page, 'Reader')
    await shows(page, 'The invite is cut short')
    await page.goto(link)
    await accept(page, 'Reader')

    await poll(() => messages(page)).toEqual(texts.slice(-29))
    for (const count of [59, 70]) {
      await page.getByRole('log').evaluate((log) => log.scrollTo({ top: -log.scrollHeight }))
      await poll(() => messages(page)).toEqual(texts.slice(-count))
    }
    await poll(() => todos(page)).toEqual(['well formed'])
    await button(page, 'New note').click()
    await page.getByLabel('Note title').fill('mended')
    await poll(() => Object.values(board.value.notes)).toMatchObject([{ title: 'mended' }])
    await button(page, 'Files').click()
    await shows(page, 'No files yet')
    await button(page, 'Activity').click()
    await shows(page, 'Script added well formed')
    expect(await page.getByText('no such action').count()).toBe(0)
  })

  test('a phone is linked by its QR code, and the phrase recovers the account and unlinks the lost devices', async () => {
    const demo = await startDemo()
    const desk = await newProfile(browser, demo.web.url)
    await createWorkspace(desk, 'Orchard', 'Maya')
    await enter(desk, 'New to-do', 'from the desk')
    await desk.goto(`${demo.web.url}#/account`)
    await button(desk, 'Show the phrase').click()
    const phrase = (await desk.getByRole('list', { name: 'Recovery phrase' }).locator('li').allTextContents()).join(' ')
    await button(desk, 'I have written it down').click()
    await shows(desk, 'This browser does not keep them')

    await button(desk, 'Link a phone').click()
    const picture = await desk.getByRole('img', { name: 'Device link as a QR code' }).screenshot()
    const { pixels, width, height } = await desk.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]))
      const { width, height } = image
      const canvas = new OffscreenCanvas(width, height).getContext('2d')
      canvas.drawImage(image, 0, 0)
      return { pixels: canvas.getImageData(0, 0, width, height).data, width, height }
    }, new Uint8Array(picture))
    const phone = await newProfile(browser, jsQR(pixels, width, height).data, { width: 360, height: 700 })
    await button(phone, 'Link this device').press('Enter')
    await phone.getByRole('link', { name: 'Orchard' }).press('Enter')
    await enter(phone, 'New to-do', 'from the phone')
    await poll(() => todos(phone)).toEqual(['from the desk', 'from the phone'])
    expect(await phone.getByText('by Maya').count()).toBe(2)
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
    await shows(phone, 'Saved and sent')
    await poll(() => desk.getByRole('button', { name: /^Unlink/ }).count()).toBe(1)
    await desk.context().close()

    const replacement = await newProfile(browser, demo.web.url)
    await replacement.getByRole('link', { name: 'Recover your account' }).click()
    await replacement.getByLabel('Recovery phrase').fill(phrase.replace(/\w+$/, 'misspelt'))
    await button(replacement, 'Recover').click()
    await replacement.getByRole('alert').waitFor()
    await replacement.getByLabel('Recovery phrase').fill(phrase)
    await button(replacement, 'Recover').click()
    await replacement.getByRole('link', { name: 'Orchard' }).click()
    await poll(() => todos(replacement)).toEqual(['from the desk', 'from the phone'])

    await replacement.goto(`${demo.web.url}#/account`)
    replacement.on('dialog', (dialog) => dialog.type() === 'prompt' && dialog.accept(phrase))
    await replacement
      .getByRole('button', { name: /^Unlink/ })
      .last()
      .click()
    await shows(phone, 'You no longer have access')
  })
})
