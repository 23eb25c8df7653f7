import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, checkLimit, delay, TaskQueue, withDeadline } from '@skep/errors/internal'
import { expect, test } from 'vitest'

const never = () => new Promise(() => {})

test('an error gives its code, then the cause and the fix', () => {
  const cause = new Error('below')
  const error = new SkepError('NOT_FOUND', 'It is gone.', { fix: 'Look elsewhere.', cause, details: { id: 1 } })
  expect(error).toMatchObject({ code: 'NOT_FOUND', message: 'It is gone. Look elsewhere.', cause, details: { id: 1 } })
  expect([isSkepError(error), isSkepError(error, 'NOT_FOUND'), isSkepError(error, 'CLOSED')]).toEqual([
    true,
    true,
    false,
  ])
  expect(isSkepError(cause)).toBe(false)
})

test.each([-1, 1.5, Number.NaN, '1', 11, undefined])('checkInteger refuses %s by name', (value) => {
  expect(() => checkInteger('count', value, { max: 10 })).toThrow(/^count must be an integer from 0 to 10, but is /)
})

test('a limit admits its own value and names itself above that', () => {
  checkLimit('name length', 5, 5)
  expect(() => checkLimit('name length', 6, 5)).toThrow('The name length is 6, above the limit of 5.')
})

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
