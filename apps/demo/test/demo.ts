import { openApp } from '@skep/app'
import { openStore } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'
import { expect, onTestFinished } from 'vitest'
import { runNode } from '../start/node.js'
import { serveApp } from '../start/serve.js'

/** A real node process, and the built app on a web server. */
export async function startDemo(datadir = tempFolder()) {
  let node = await runNode(0, datadir)
  onTestFinished(() => node.stop())
  const web = closing(await serveApp(0, node.address))
  return {
    datadir,
    web,
    address: node.address,
    stopNode: () => node.stop(),
    async restartNode() {
      node = await runNode(Number(new URL(node.address).port), datadir)
    },
  }
}

/** A browser profile with storage of its own. An uncaught error in any of its pages, or a breach of their policy, fails the test. */
export async function newProfile(browser, url, viewport = { width: 1280, height: 720 }) {
  const context = closing(await browser.newContext({ viewport, reducedMotion: 'reduce' }))
  context.setDefaultTimeout(120_000)
  const errors = []
  context.on('weberror', (error) => errors.push(error.error()))
  context.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()))
  context.on('dialog', (dialog) => dialog.type() === 'prompt' || dialog.accept())
  onTestFinished(() => expect(errors).toEqual([]))
  const page = await context.newPage()
  await page.goto(url)
  return page
}

/** A device in this process, with no page. */
export async function scriptedDevice(node, userName = undefined) {
  return closing(await openApp({ store: closing(await openStore()), node, userName }))
}

/** Asking a page takes its time from the app, so it is asked seldom. */
export const poll = (read) => expect.poll(read, { interval: 250 })
export const button = (view, name) => view.getByRole('button', { name, exact: true })
export const note = (view) => view.getByLabel('Note text')
/** A cursor is an empty element, and so adds nothing to this. */
export const textOf = (view) =>
  note(view).evaluate((field) => Array.from(field.children, (block) => block.textContent).join('\n'))
export const todos = (view) => view.getByRole('region', { name: 'To-dos' }).locator('label').allTextContents()
export const messages = (view) => view.getByRole('log').locator('li > p').allTextContents()
export const shows = (view, text) => view.getByText(text).first().waitFor()

export async function enter(view, label, text) {
  const field = view.getByLabel(label, { exact: true })
  await field.fill(text)
  await field.press('Enter')
}

export async function createWorkspace(page, title, name) {
  await page.getByLabel('Workspace name').fill(title)
  await enter(page, 'Your name', name)
  await button(page, 'New note').waitFor()
}

export async function inviteOf(page) {
  await button(page, 'People').click()
  await button(page, 'New invite').click()
  const link = await page.getByLabel('Invite link', { exact: true }).inputValue()
  await button(page, 'Board').click()
  return link
}

export async function accept(page, name) {
  await page.getByRole('heading', { name: 'Join a workspace' }).waitFor()
  await enter(page, 'Your name', name)
}

export async function typeAt(view, place, text) {
  // Through the editor: it hears of a key that moves the caret only a moment later.
  await note(view).evaluate(({ editor }, place) => editor.commands.focus(place), place)
  await expect.poll(() => note(view).evaluate((field) => field === document.activeElement)).toBe(true)
  await note(view).page().keyboard.insertText(text)
}
