/** `pnpm fuzz [--inputs N] [--first N] [TARGET…]`. An input follows from its target and its number. */
import { parseArgs } from 'node:util'
import { Worker } from 'node:worker_threads'
import { isSkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { seededRandom, seedRandomness } from '@skep/testing/data'
import type { Target } from './target.js'
import { TARGETS } from './targets/index.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inputs: { type: 'string', default: '1000' }, first: { type: 'string', default: '1' } },
})
const [inputs, first] = [checkInteger('--inputs', Number(values.inputs)), checkInteger('--first', Number(values.first))]
const names = positionals.length > 0 ? positionals : Object.keys(TARGETS)
/** The target and the input that are under way. */
const progress = new Int32Array(new SharedArrayBuffer(8))
const reported = new Set<string>()

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: { progress, names } }).unref()
process.on('unhandledRejection', report)
for (const [i, name] of names.entries()) {
  const target = TARGETS[name]
  if (target === undefined) throw invalidArgument('A target', `one of ${Object.keys(TARGETS).join(', ')}`, name)
  progress.set([i, 0])
  const start = process.cpuUsage()
  const { accepted, refused } = await run(target)
  console.log(
    `${name}: ${accepted} accepted, ${refused} refused, ${(process.cpuUsage(start).user / 1e6).toFixed(1)} s of CPU`,
  )
}
process.exitCode = reported.size > 0 ? 1 : 0

async function run(target: Target): Promise<{ accepted: number; refused: number }> {
  const [counts, endings] = [{ accepted: 0, refused: 0 }, [] as (() => unknown)[]]
  const restore = seedRandomness(seededRandom(0))
  const attempt = await target((task) => endings.push(task))
  restore()
  for (let input = first; input < first + inputs; input++) {
    Atomics.store(progress, 1, input)
    try {
      await attempt(seededRandom(input))
      counts.accepted++
    } catch (error) {
      if (isSkepError(error)) counts.refused++
      else report(error)
    }
  }
  for (const ending of endings.reverse()) await ending()
  return counts
}

/** Each place in the code is reported once for each target. */
function report(error: unknown): void {
  const [name, stack] = [names[progress[0] as number], error instanceof Error ? String(error.stack) : String(error)]
  const place = `${name} ${/\n +at .*\/dist\/.*/.exec(stack)?.[0] ?? stack}`
  if (!reported.has(place)) console.log(`FAILED ${name}, input ${progress[1]}: ${stack}`)
  reported.add(place)
}
