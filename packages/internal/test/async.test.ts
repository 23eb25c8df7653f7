import { getEventListeners } from 'node:events'
import { abortable, delay, linkedController, TaskQueue, withDeadline } from '@skep/internal/async'
import { expect, test } from 'vitest'

const never = () => new Promise(() => {})

test('a deadline ends a task that ignores its signal', async () => {
  await expect(withDeadline('nothing', { timeout: 1 }, never)).rejects.toMatchObject({ code: 'TIMEOUT' })
})

test('an abort ends a wait with its own reason', async () => {
  const controller = new AbortController()
  const waits = [
    withDeadline('x', { signal: controller.signal, timeout: Infinity }, never),
    delay(1e6, controller.signal),
  ]
  controller.abort('enough')
  expect(await Promise.allSettled(waits)).toEqual(Array(2).fill({ status: 'rejected', reason: 'enough' }))
})

test('a queue keeps order and goes on after a failure', async () => {
  const queue = new TaskQueue()
  const order = []
  const failed = queue.run(() => delay(1).then(() => Promise.reject(order.push('first'))))
  await queue.run(() => order.push('second'))
  await expect(failed).rejects.toBe(1)
  expect(order).toEqual(['first', 'second'])
})

test('many waits on one signal share one listener, and all end with it', async () => {
  const parent = new AbortController()
  const waits = Array.from({ length: 50 }, () => abortable(never(), linkedController(parent.signal).signal))
  expect(getEventListeners(parent.signal, 'abort')).toHaveLength(1)
  parent.abort('enough')
  expect(await Promise.allSettled(waits)).toEqual(Array(50).fill({ status: 'rejected', reason: 'enough' }))
})
