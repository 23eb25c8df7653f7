import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { onTestFinished } from 'vitest'

export interface Program {
  child: ChildProcessWithoutNullStreams
  /** Its standard output so far, by line. */
  lines: string[]
  /** Resolves once it has ended and all its output is in. */
  ended: Promise<{ code: number | null; stdout: string; stderr: string }>
}

/** Starts a process, which is killed when the test ends if it is still running. */
export function startProgram(
  command: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Program {
  const child = spawn(command, args, { cwd: options.cwd, env: { ...process.env, ...options.env } })
  const lines: string[] = []
  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] }
  createInterface(child.stdout).on('line', (line) => lines.push(line))
  child.stdout.on('data', (piece) => output.stdout.push(piece))
  child.stderr.on('data', (piece) => output.stderr.push(piece))
  const ended: Program['ended'] = new Promise((resolve, reject) => {
    child.on('error', reject)
    child.on('close', (code) =>
      resolve({
        code,
        stdout: Buffer.concat(output.stdout).toString(),
        stderr: Buffer.concat(output.stderr).toString(),
      }),
    )
  })
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await ended
  })
  return { child, lines, ended }
}

/** Runs the source of an ES module in a new Node process. Its imports are resolved from `folder`. */
export function startModule(source: string, folder: string, args: readonly string[] = []): Program {
  return startProgram(process.execPath, ['--expose-gc', '--input-type=module', '--eval', source, '--', ...args], {
    cwd: folder,
  })
}
