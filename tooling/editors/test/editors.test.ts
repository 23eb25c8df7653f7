import { fileURLToPath } from 'node:url'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { bundle } from '@skep/testing/browser'
import { BROWSERS, hasBrowser, launchBrowser, openPage } from '@skep/testing/browsers'
import { expect, test } from 'vitest'

const EDITORS = ['CodeMirror', 'ProseMirror', 'Tiptap']
const SOURCE = `
  import { openApp } from './page/app.js'
  globalThis.errors = []
  addEventListener('error', ({ message }) => errors.push(message))
  addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)))
  globalThis.start = async (config) => void (globalThis.app = await openApp(config))`
let script

async function person(browser, config) {
  script ??= bundle(SOURCE, fileURLToPath(new URL('.', import.meta.url)))
  const page = await openPage(browser, await script)
  const start = (more = {}) => page.evaluate(`start(${JSON.stringify({ ...config, ...more })})`)
  const inEach = (expression) => page.evaluate(`${JSON.stringify(EDITORS)}.map((id) => ${expression})`)
  await start()
  return {
    run: (expression) => page.evaluate(expression),
    inEach,
    reload: (more) => page.reload().then(() => start(more)),
    /** Presses real keys, at the start or the end of one editor. */
    async type(editor, place, keys) {
      await page.evaluate(`app.editors.${editor}.focus('${place}')`)
      await page.keyboard.type(keys)
    },
    shows: (text) => expect.poll(() => inEach('app.editors[id].text()'), { interval: 200 }).toEqual([text, text, text]),
  }
}

for (const name of BROWSERS) {
  test.skipIf(!hasBrowser(name))(`two people share three editors in ${name}`, { timeout: 400_000 }, async () => {
    const relay = await startNode({ store: closing(await openStore()) })
    const node = relay.addresses.find((address) => address.includes('/ws'))
    const browser = closing(await launchBrowser(name))
    const ann = await person(browser, { node, name: 'Ann' })
    const invite = await ann.run('app.space.createInvite()')
    const bob = await person(browser, { node, name: 'Bob', invite, interval: 10_000 })
    const bothShow = (text) => Promise.all([ann.shows(text), bob.shows(text)])
    for (const editor of EDITORS) await ann.type(editor, 'end', 'bees')
    await bothShow('bees')

    // They type at once, in one word. Editors send a cursor only with the focus, which in Firefox only one window has.
    for (const editor of EDITORS) {
      await Promise.all([ann.type(editor, 'end', 'wax'), bob.type(editor, 'start', 'Our')])
      const shown = `document.querySelector('#${editor}').textContent`
      const seeing = async () => (await ann.run(shown)).includes('Bob') || (await bob.run(shown)).includes('Ann')
      await expect.poll(seeing, { interval: 200 }).toBe(true)
    }
    await bothShow('Ourbeeswax')

    // Bob goes offline. Ann's keystrokes reach him before she has saved them, and only what she has saved outlasts a reload.
    await ann.run('app.flush().then(() => app.connection.flushed())')
    await bob.run('Promise.all(Object.values(app.editors).map(({ provider }) => provider.pull()))')
    await bob.run('app.connection.setOnline(false)')
    for (const editor of EDITORS) await Promise.all([ann.type(editor, 'end', '\nis'), bob.type(editor, 'start', 'All')])
    await Promise.all([ann.shows('Ourbeeswax\nis'), bob.shows('AllOurbeeswax')])

    // He reloads in mid-word, and returns. His provider's interval is so long that his log lacks the word.
    for (const editor of EDITORS) await bob.type(editor, 'start', 'Near')
    await bob.reload({ online: false })
    await bob.shows('NearAllOurbeeswax')
    await bob.run('app.connection.setOnline(true)')
    await bothShow('NearAllOurbeeswax\nis')

    // Ann removes Bob, who goes on typing until he hears of it.
    await bob.run('app.flush().then(() => app.connection.flushed()).then(() => app.connection.setOnline(false))')
    await ann.run(`app.space.removeMember('${await bob.run('app.account.id')}')`)
    for (const editor of EDITORS) await Promise.all([ann.type(editor, 'end', 'ours'), bob.type(editor, 'start', 'No')])
    await bob.run('app.flush().then(() => app.connection.setOnline(true))')
    await bob.shows('NearAllOurbeeswax\nis')
    expect(await bob.run(`document.querySelectorAll('[contenteditable=true]').length`)).toBe(0)
    await bob.run('app.connection.flushed()')
    await ann.run('Promise.all(Object.values(app.editors).map(({ provider }) => provider.pull()))')
    await ann.shows('NearAllOurbeeswax\nisours')
    expect([await ann.run('[...errors, ...app.problems]'), await bob.run('errors')]).toEqual([[], []])

    await ann.run('app.flush().then(() => app.connection.flushed())')
    const newcomer = await person(browser, { node, name: 'Cy', invite: await ann.run('app.space.createInvite()') })
    await newcomer.shows('NearAllOurbeeswax\nisours')
  })
}
