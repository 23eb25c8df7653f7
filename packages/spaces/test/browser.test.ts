import { closing } from '@skep/testing'
import { bundle } from '@skep/testing/browser'
import { BROWSERS, hasBrowser, launchBrowser, openPage } from '@skep/testing/browsers'
import { expect, test } from 'vitest'

const program = `
  import { openAccount } from '@skep/spaces'
  import { openStore } from '@skep/store'
  globalThis.begin = async () => {
    globalThis.store = await openStore({ name: 'spaces' })
    globalThis.account = await openAccount({ store, name: 'Ann' })
    return [account.id, account.device, account.recoveryPhrase]
  }
  globalThis.joinAs = async (name, invite) => {
    const other = await openStore()
    other.connect(store)
    return (await openAccount({ store: other, name })).join(invite, { timeout: 100_000 }).then(
      (space) => space.role,
      (error) => error.details.reason,
    )
  }`

for (const name of BROWSERS) {
  test.skipIf(!hasBrowser(name))(
    `in ${name}, two tabs get one account, and admit one person with one invite`,
    async () => {
      const first = await openPage(closing(await launchBrowser(name)), await bundle(program, import.meta.dirname))
      const tabs = [first, await first.browserContext().newPage()]
      await tabs[1].goto(first.url())
      const accounts = await Promise.all(tabs.map((tab) => tab.evaluate('begin()')))
      expect(accounts[1]).toEqual(accounts[0])

      const [id, invite] = await first.evaluate(async () => {
        const space = await account.createSpace({ name: 'Hives' })
        return [space.id, await space.createInvite()]
      })
      await tabs[1].evaluate(async (id) => void (await account.openSpace(id)), id)
      const outcomes = await Promise.all(
        tabs.map((tab, i) => tab.evaluate((...given) => joinAs(...given), `${i}`, invite)),
      )
      expect(outcomes.sort()).toEqual(['used', 'writer'])
      for (const tab of tabs) {
        const counts = async (id) =>
          [await account.listDevices(), await (await account.openSpace(id)).listMembers()].map((all) => all.length)
        expect(await tab.evaluate(counts, id)).toEqual([1, 2])
      }
    },
  )
}
