import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'
import { Subject } from 'rxjs'
import { expect, onTestFinished } from 'vitest'
import { runNode } from '../start/node.js'
import { serveApp } from '../start/serve.js'

/** A real node process, and the built app on a web server. */
export async function startDemo() {
  const datadir = tempFolder()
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

/** A browser profile with storage of its own. An uncaught error in any of its pages fails the test. */
export async function newProfile(browser, url) {
  const context = closing(await browser.newContext({ viewport: { width: 1280, height: 720 } }))
  context.setDefaultTimeout(120_000)
  const errors = []
  context.on('weberror', (error) => errors.push(error.error()))
  context.on('dialog', (dialog) => dialog.accept())
  onTestFinished(() => expect(errors).toEqual([]))
  const page = await context.newPage()
  await page.goto(url)
  return page
}

/** A device that runs the app's own Skep code in this process, with no page. */
export async function scriptedDevice(address) {
  const store = closing(await openStore())
  return { store, signer: createSigner(), connection: connect(store, address), problems: new Subject() }
}

export const button = (view, name) => view.getByRole('button', { name, exact: true })
export const note = (view) => view.getByLabel('Note text')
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
  const link = await page.getByLabel('Invite link').inputValue()
  await button(page, 'Board').click()
  return link
}

export async function typeAt(view, place, text) {
  await note(view).press(`ControlOrMeta+${place}`)
  await note(view).pressSequentially(text)
}
