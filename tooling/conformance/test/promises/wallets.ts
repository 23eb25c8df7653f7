import { expect } from 'vitest'
import { createGroup, promise, quiet } from '../group.js'

export function promiseWallets(subject) {
  const { savesItself } = subject.structure

  /** Alice with her key in a wallet, which does what `wallet.answer` says. */
  async function withWallet() {
    const group = await createGroup(subject)
    const { signer } = group.alice
    const wallet = {
      address: signer.address,
      prompts: 0,
      answer: (message) => signer.sign(message),
      sign(message) {
        wallet.prompts++
        return wallet.answer(message)
      },
    }
    return { ...group, wallet, handle: await group.alice.open(wallet) }
  }

  promise('a prompt that stays open heeds signal and timeout', async () => {
    const { wallet, handle } = await withWallet()
    wallet.answer = () => new Promise(() => {})
    const controller = new AbortController()
    setTimeout(() => controller.abort(new Error('The user has left.')), 100)

    await expect(handle.write(['aborted'], { signal: controller.signal })).rejects.toThrow('The user has left.')
    await expect(handle.write(['timed-out'], { timeout: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' })
  })

  promise('it holds up no other writer on the same store', async () => {
    const { wallet, handle, alice, expectEverywhere } = await withWallet()
    wallet.answer = () => new Promise(() => {})
    handle.write(['pending']).catch(() => {})
    await quiet()

    await (await alice.open()).write(['signed-by-key'])

    await expectEverywhere(['signed-by-key', ...(savesItself ? ['pending'] : [])], [alice])
  })

  promise('a prompt that was declined is not shown again until the app asks', async () => {
    const { wallet, handle, alice, device } = await withWallet()
    const sign = wallet.answer
    wallet.answer = () => Promise.reject(Object.assign(new Error('The user declined.'), { code: 4001 }))

    await expect(handle.write(['declined'])).rejects.toThrow()
    await quiet()
    // One that saves by itself may prompt once for the edit, and once because the app has asked it to flush.
    expect(savesItself ? [1, 2] : [1]).toContain(wallet.prompts)

    wallet.answer = sign
    await handle.write(['accepted'])
    await alice.sync()
    expect(await (await device()).read()).toContain('accepted')
  })
}
