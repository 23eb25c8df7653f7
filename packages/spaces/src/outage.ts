import { isSkepError } from '@skep/errors'
import { isUnavailable } from '@skep/store'

/** Whether something failed only because the remotes cannot be asked, or do not have it yet. */
export function isOutage(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'UNREACHABLE')
}

/** For `catch`, where there is a way on without the remotes. */
export function unlessOutage(error: unknown): undefined {
  if (!isOutage(error)) throw error
}
