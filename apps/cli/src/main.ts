#!/usr/bin/env node
import { run } from './run.js'

const controller = new AbortController()
// The first signal asks the command to stop, so that it closes the store. A second one ends the process.
const interrupt = (): void => {
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt)
  controller.abort()
}
process.on('SIGINT', interrupt).on('SIGTERM', interrupt)

process.exitCode = await run({
  argv: process.argv.slice(2),
  cwd: process.cwd(),
  env: process.env,
  stdin: () => process.stdin,
  stdout: process.stdout,
  stderr: process.stderr,
  signal: controller.signal,
})
