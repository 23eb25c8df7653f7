import { isSkepError } from '@skep/errors'

export function unlessMissing(error: unknown): undefined {
  if (!isSkepError(error, 'CHUNK_MISSING')) throw error
}
