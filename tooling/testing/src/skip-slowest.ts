/** A set-up file for Vitest. It keeps `pnpm test` under ten minutes on two cores, by leaving the longest scenarios to CI. */
import { beforeEach } from 'vitest'

const SLOWEST = [
  'apps/cli/test/devices.test.ts',
  'apps/cli/test/files.test.ts',
  'apps/cli/test/postage.test.ts',
  'apps/cli/test/together.test.ts',
  'apps/demo/test/demo.test.ts',
  'apps/demo/test/earlier.test.ts',
  'packages/network/test/connect.test.ts',
  'packages/timeline/test/browser.test.ts',
  'packages/timeline/test/leaks.test.ts',
  'tooling/editors/test/editors.test.ts',
]

beforeEach(({ task, skip }) => skip(SLOWEST.includes(task.file.name), 'slow: set SKEP_REQUIRE_ALL=1'))
