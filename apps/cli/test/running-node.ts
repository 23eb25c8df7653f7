import { expect } from 'vitest'

/** Starts `skep node` in a workspace, on free ports unless `flags` name others, and waits until it is ready. */
export async function runNode(space, ...flags) {
  const program = space.start('node', '--bzzport', '0', '--port', '0', '--json', ...flags)
  let ending: Awaited<typeof program.ended> | undefined
  program.ended.then((result) => (ending = result))
  await expect.poll(() => program.lines[0] ?? ending).toBeDefined()
  if (program.lines.length === 0) throw new Error(`skep node exited with ${ending.code}: ${ending.stderr}`)
  const { http, addresses } = JSON.parse(program.lines[0])
  const stop = (signal = 'SIGTERM') => {
    program.child.kill(signal)
    return program.ended
  }
  return { ...program, http, addresses, stop }
}
