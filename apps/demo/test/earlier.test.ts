import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { importArchive, openStore } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'
import { hasChromium, launchChromium } from '@skep/testing/browser'
import { expect, test } from 'vitest'
import { parseLink } from '../src/earlier/seats.js'
import { button, enter, messages, newProfile, poll, shows, startDemo, textOf, todos } from './demo.js'

const sample = (name) => readFileSync(join(import.meta.dirname, '0.1.0', name))
const NOTE = 'apples, <b>pears</b>\nthen quinces'
const TODOS = ['Borrow a ladder', 'Sharpen the shears', 'Written offline']

/** Runs in a page. */
async function restore({ name, version, table, entries }) {
  const decode = (value) =>
    value.bytes === undefined ? value : Uint8Array.from(atob(value.bytes), (c) => c.charCodeAt(0))
  const request = indexedDB.open(name, version)
  request.onupgradeneeded = () => {
    const store = request.result.createObjectStore(table)
    for (const [key, value] of entries) store.put(decode(value), decode(key))
  }
  await new Promise((resolve) => request.addEventListener('success', resolve))
  request.result.close()
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, `Download ${name}`).click()])
  return readFileSync(await file.path(), 'utf8')
}

test.skipIf(!hasChromium())(
  'a workspace that the demo of 0.1.0 stored opens, so does its link, and it can be carried on',
  { timeout: 400_000 },
  async () => {
    const { address, invite, databases } = JSON.parse(gunzipSync(sample('browser.json.gz')).toString())
    const datadir = tempFolder()
    const store = await openStore({ name: datadir })
    await importArchive(store, [sample('node.skep')]).finally(() => store.close())
    const [demo, browser] = [await startDemo(datadir), closing(await launchChromium())]

    const maya = await newProfile(browser, `${demo.web.url}icon.svg`)
    await maya.evaluate(restore, databases[0])
    await maya.evaluate(() => localStorage.setItem('skep-demo/offline', ''))
    await maya.goto(demo.web.url)
    await maya.getByRole('link', { name: 'Orchard plans' }).click()
    await poll(() => todos(maya)).toEqual(TODOS.map((text) => ` ${text}`))
    expect(maya.url()).toBe(demo.web.url + address)
    await shows(maya, 'Tom I will cover the peach')
    await maya.getByRole('switch').click()

    const guest = await newProfile(browser, demo.web.url + invite)
    for (const text of [
      'Members: ',
      'Pruning order',
      NOTE,
      'Saved version 1',
      'Maya Frost is forecast',
      'Maya admitted Tom',
    ])
      await shows(guest, text)
    expect(await guest.getByRole('checkbox', { name: 'Borrow a ladder' }).isChecked()).toBe(true)
    expect([guest.url(), await download(guest, 'rows.txt')]).toEqual([demo.web.url + address, 'Row 1: apples\n'])
    await guest.goto(demo.web.url + invite.slice(0, -5))
    await shows(guest, 'This invite link is incomplete')

    await button(maya, 'Copy it and go on').click()
    await enter(maya, 'New to-do', 'Going on')
    await poll(() => todos(maya)).toEqual([...TODOS, 'Going on'])
    expect([await textOf(maya), await messages(maya)]).toEqual([NOTE, ['Frost is forecast', 'I will cover the peach']])
    await shows(maya, 'Copied from Tom')
    await button(maya, 'Versions').click()
    await button(maya, 'Restore').click()
    await poll(() => textOf(maya)).toBe('apples')
    await button(maya, 'Files').click()
    expect(await download(maya, 'rows.txt')).toBe('Row 1: apples\n')
  },
)

test('a link of a later version is refused by name, and upper case is read', () => {
  const query = `title=Plans&owner=0x${'AB'.repeat(20)}&secret=${'CD'.repeat(32)}`
  expect(parseLink(`v=1&${query}`)).toEqual({ title: 'Plans', owner: `0x${'ab'.repeat(20)}`, secret: 'cd'.repeat(32) })
  expect(() => parseLink(`v=2&${query}`)).toThrow(expect.objectContaining({ code: 'UNSUPPORTED_VERSION' }))
})
