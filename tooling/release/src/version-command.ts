/** `pnpm release:version VERSION` */
import { ROOT } from '@skep/checks/workspace'
import { messageOf } from '@skep/errors'
import { setVersion } from './version.js'

try {
  setVersion(ROOT, process.argv[2] ?? '')
} catch (error) {
  console.error(messageOf(error))
  process.exitCode = 1
}
