import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** The seconds that one call of `work` takes. */
export async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now()
  await work()
  return (performance.now() - start) / 1000
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN
}

/** Takes each measurement `rounds` times, in turns so that drift in the machine hits all alike, and gives the medians. */
export async function inTurns<Name extends string>(
  rounds: number,
  measurements: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const runs = (Object.keys(measurements) as Name[]).map((name) => ({ name, results: [] as number[] }))
  for (let round = 0; round < rounds; round++) {
    for (const { name, results } of runs) results.push(await measurements[name]())
  }
  return Object.fromEntries(runs.map(({ name, results }) => [name, median(results)])) as Record<Name, number>
}

export async function withFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'skep-bench-'))
  try {
    return await work(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Prints one figure, and whether it meets its target if it has one. A miss is shown, not thrown. */
export function report(
  label: string,
  value: number,
  unit: string,
  target?: { atLeast: number } | { atMost: number },
): void {
  const figure = value.toLocaleString(
    'en',
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  )
  const line = `  ${label.padEnd(64)} ${figure.padStart(11)} ${unit.padEnd(8)}`
  if (target === undefined) console.log(line.trimEnd())
  else if ('atLeast' in target) console.log(`${line} target ≥ ${target.atLeast}: ${verdict(value >= target.atLeast)}`)
  else console.log(`${line} target ≤ ${target.atMost}: ${verdict(value <= target.atMost)}`)
}

function verdict(met: boolean): string {
  return met ? 'met' : 'MISSED'
}
