/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

import type { SkepError } from '@skep/errors'
import { blame } from '@skep/structure/internal'

export { resolveUpdate } from './content.js'

export function badUpdate(user: string, index: number, cause: SkepError): SkepError {
  return blame(cause, { user, index })
}
