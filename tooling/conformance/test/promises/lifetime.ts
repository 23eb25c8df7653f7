import { expect } from 'vitest'
import { createGroup, promise, quiet } from '../group.js'

export function promiseLifetime(subject) {
  async function following() {
    const { alice } = await createGroup(subject)
    const ending: unknown[] = []
    alice.connect()
    alice.handle.live().subscribe({ complete: () => ending.push('complete'), error: (error) => ending.push(error) })
    await alice.handle.common.keepOffline()
    await alice.write('first')
    await quiet()
    return { alice, ending }
  }

  promise('it can be closed twice, which ends its live readers and refuses later writes', async () => {
    const { alice, ending } = await following()

    await Promise.all([alice.handle.common.close(), alice.handle.common.close()])
    await quiet()

    expect(ending).toEqual(['complete'])
    await expect(alice.write('second')).rejects.toMatchObject({ code: 'CLOSED' })
    await alice.open()
    expect(await alice.read()).toEqual(['first'])
  })

  promise('all that runs on a store stops when the store closes', async () => {
    const { alice, ending } = await following()

    await alice.store.close()
    await quiet()

    expect(ending).toEqual(['complete'])
    expect(alice.problems).toEqual([])
    expect((setTimeout as never as { clock }).clock.countTimers()).toBe(0)
  })
}
