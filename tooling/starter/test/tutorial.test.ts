import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { request } from 'node:https'
import { join, relative } from 'node:path'
import { ROOT } from '@skep/checks/workspace'
import { closing, SLOW_TESTS, tempFolder } from '@skep/testing'
import { hasChromium, launchChromium } from '@skep/testing/browser'
import { expect, test } from 'vitest'
import { run } from '../../release/test/projects.js'
import { commandsOf, writeStep } from './tutorial.js'

/** Runs a script that serves the app, on a free port of loopback. */
async function serve(project, [command, ...args]) {
  const env = { ...process.env, NODE_ENV: undefined, NO_COLOR: '1' }
  const flags = ['--', '--host', '127.0.0.1', '--port', '0']
  const child = spawn(command, [...args, ...flags], { cwd: project, env, detached: true })
  const ended = once(child, 'close')
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text))
  const close = () => {
    // As Ctrl+C does, this reaches all that the script has started.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGINT')
    return ended
  }
  closing({ close })
  await expect.poll(() => output).toMatch(/Local: +http/)
  return { url: /Local: +(\S+)/.exec(output)[1], close }
}

/** A browser with storage of its own, and what a person does with it. */
async function visit(browser, url, errors) {
  const page = await (await browser.newContext({ ignoreHTTPSErrors: true })).newPage()
  page.setDefaultTimeout(120_000)
  page.on('pageerror', (error) => errors.push(error.message))
  page.on(
    'console',
    (line) => /createRoot|React/.test(line.text()) && line.type() === 'error' && errors.push(line.text()),
  )
  await page.goto(url)
  const editor = page.locator('.tiptap')
  const press = (name) => page.getByRole('button', { name }).click()
  return {
    page,
    press,
    async type(key, text) {
      await page.locator('.tiptap[contenteditable=true]').waitFor()
      await editor.evaluate(({ editor }, at) => editor.chain().focus(at).run() && editor.view.focus(), key)
      await page.keyboard.type(text)
    },
    /** Presses a button that prompts, and resolves to what the prompt had in it. */
    async answer(button, text) {
      const answering = page.waitForEvent('dialog').then(async (dialog) => {
        await dialog.accept(text)
        return dialog.defaultValue()
      })
      await press(button)
      return answering
    },
    shows: (text) => expect.poll(() => editor.evaluate(({ editor }) => editor.getText()), { interval: 200 }).toBe(text),
    seesCursorOf: (name) => page.locator('.collaboration-carets__label', { hasText: name }).waitFor(),
  }
}

function nodeFiles(project) {
  const entries = readdirSync(join(project, '.skep'), { recursive: true, withFileTypes: true })
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name))
}

/** Whether the node behind a server takes a WebSocket from a page of `origin`. */
function admits(url, host, origin) {
  const key = { 'Sec-WebSocket-Version': 13, 'Sec-WebSocket-Key': btoa('sixteen letters.') }
  const headers = { host, origin, connection: 'Upgrade', upgrade: 'websocket', ...key }
  return new Promise((resolve) => {
    request(new URL('/skep', url), { headers, rejectUnauthorized: false })
      .on('upgrade', (_, socket) => resolve(Boolean(socket.destroy())))
      .on('response', () => resolve(false))
      .on('error', () => resolve(false))
      .end()
  })
}

test.skipIf(!SLOW_TESTS || !hasChromium())('the tutorial works, step by step', { timeout: 1_200_000 }, async () => {
  const [browser, errors] = [closing(await launchChromium()), []]

  // 1. The tests run after a build, so only the rest of the script is run.
  const [[, , pnpm, script, folder], , dev] = commandsOf(1)
  const { packageManager, scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  expect(pnpm).toBe(packageManager)
  const clone = join(tempFolder(), 'skep')
  const project = join(clone, folder)
  const command = [process.execPath, '--import', ...scripts[script].replace('pnpm build && ', '').split(' '), folder]
  await run(ROOT, command, { INIT_CWD: clone, NPM_CONFIG_PREFER_OFFLINE: 'true', NPM_CONFIG_AUDIT: 'false' })
  let server = await serve(project, dev)
  const ann = await visit(browser, server.url, errors)
  await ann.type('end', 'Marjoram')
  await ann.page.reload()
  await ann.shows('Marjoram')
  for (const file of nodeFiles(project)) {
    const served = await fetch(new URL(relative(project, file), server.url), { headers: { accept: 'text/plain' } })
    expect([file, served.ok]).toEqual([file, false])
  }

  // 3.
  const bob = await visit(browser, await ann.answer('Invite'), errors)
  await bob.shows('Marjoram')
  await Promise.all([ann.type('end', ' honey'), bob.type('start', 'Wild ')])
  for (const one of [ann, bob]) await one.shows('Wild Marjoram honey').then(() => one.seesCursorOf('Guest'))

  // 4. The dev server brings the changes into the open pages.
  writeStep(4, project)
  await bob.page.getByLabel('Online').click()
  await bob.page.getByText('Saving on this device').waitFor()
  await ann.page.getByText('In sync').waitFor()
  await Promise.all([ann.type('end', '!'), bob.type('start', 'Our ')])
  await bob.page.reload()
  await bob.shows('Our Wild Marjoram honey')
  await bob.page.getByLabel('Online').click()
  for (const one of [ann, bob]) await one.shows('Our Wild Marjoram honey!')

  // 5.
  writeStep(5, project)
  await bob.answer('Rename', 'Bob')
  await ann.page.getByText('Bob (writer)').waitFor()
  await bob.type('start', '')
  await ann.seesCursorOf('Bob')
  await ann.press('Remove')
  await bob.page.locator('.tiptap[contenteditable=false]').waitFor()
  await ann.type('end', '?')
  await ann.shows('Our Wild Marjoram honey!?')
  await bob.shows('Our Wild Marjoram honey!')
  await Promise.all([ann.page.close(), bob.page.close(), server.close()])

  // 6.
  server = await serve(project, commandsOf(6)[0])
  const laptop = await visit(browser, server.url, errors)
  await laptop.type('end', 'Marjoram')
  const phone = await visit(browser, await laptop.answer('Invite'), errors)
  await phone.shows('Marjoram')
  expect(await admits(server.url, 'laptop.test', 'https://laptop.test')).toBe(true)
  expect(await admits(server.url, 'laptop.test', 'https://elsewhere.test')).toBe(false)
  await Promise.all([laptop.page.close(), phone.page.close(), server.close()])

  // 7.
  const [build, preview] = commandsOf(7)
  await run(project, build)
  server = await serve(project, preview)
  const user = await visit(browser, server.url, errors)
  await user.type('end', 'Marjoram')
  const friend = await visit(browser, await user.answer('Invite'), errors)
  await friend.shows('Marjoram')
  await friend.page.evaluate('navigator.serviceWorker.ready.then(() => {})')
  await server.close()
  await friend.page.reload()
  await friend.shows('Marjoram')

  const stored = Buffer.concat(nodeFiles(project).map((file) => readFileSync(file)))
  expect([stored.length > 10_000, stored.includes('Marjoram'), errors]).toEqual([true, false, []])
})
