import { inspect } from 'node:util'
import { isSkepError } from '@skep/errors'

/** The SkepError that `action` throws or rejects with. `printed` is all that logging it would show. */
export async function failure(action) {
  try {
    await action()
  } catch (error) {
    if (!isSkepError(error)) throw error
    return { code: error.code, message: error.message, details: error.details, printed: inspect(error, { depth: 9 }) }
  }
  throw new Error('Expected a failure.')
}
