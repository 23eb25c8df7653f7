import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { expect, test } from 'vitest'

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
