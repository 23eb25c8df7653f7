/** Processor time with WebAssembly hashing on one thread, beside the checkout that `SKEP_BASELINE` names, if any. */
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { median, report } from '@skep/bench'
import type { Costs } from './costs.js'

const ROUNDS = Number(process.env.SKEP_ROUNDS ?? 3)
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url))
const roots = [pathOf('../../../../../'), ...(process.env.SKEP_BASELINE ? [process.env.SKEP_BASELINE] : [])]
const env = { ...process.env, SKEP_THREADS: '1', SKEP_HASHER: 'wasm' }

const rounds = Array.from({ length: ROUNDS }, () =>
  roots.map(
    (root): Costs =>
      JSON.parse(String(execFileSync(process.execPath, [...process.execArgv, pathOf('./costs.ts'), root], { env }))),
  ),
)
const cost = (root: number, work: keyof Costs): number => median(rounds.map((round) => round[root]?.[work] ?? 0))

const LINES: [keyof Costs, string, string, number?][] = [
  ['hash', 'hashBlob', 'ms/MiB'],
  ['put', 'putBlob and close', 'ms/MiB', 2],
  ['get', 'getBlob after reopening', 'ms/MiB', 3],
  ['privatePut', 'putBlob with a secret', 'ms/MiB', 1.3],
  ['transfer', 'Sending it to another store on disk, flushed', 'ms/MiB', 2],
  ['append', 'One append to a feed', 'ms', 1],
]
for (const [work, label, unit, atLeast] of LINES) {
  report(`${label}, processor time`, cost(0, work), unit)
  if (roots.length > 1)
    report('  the baseline ÷ this', cost(1, work) / cost(0, work), '×', atLeast ? { atLeast } : undefined)
}
report('Bytes written for each byte stored', cost(0, 'written'), '×', { atMost: 1.3 })
if (roots.length > 1) report('  at the baseline', cost(1, 'written'), '×')
