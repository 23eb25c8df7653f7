/**
 * `pnpm simulate SEED` prints the events of one seed, and `pnpm simulate FIRST LAST` runs a range.
 * With `spaces` before the seeds, it runs the simulation of a space.
 */
import { messageOf } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { simulate } from './simulate.js'
import { simulateSpace } from './spaces/simulate.js'
import { SPACE_STRUCTURES } from './spaces/structures.js'
import { STRUCTURES } from './structures/index.js'

const isSpace = process.argv[2] === 'spaces'
const seeds = process.argv.slice(isSpace ? 3 : 2)
const first = checkInteger('The first seed', Number(seeds[0] ?? 1))
const last = checkInteger('The last seed', Number(seeds[1] ?? first), { min: first })
const only = new RegExp(process.env.ONLY ?? '')
const isChosen = ({ name }: { name: string }): boolean => only.test(name)
const run = (seed: number, trace: string[]): Promise<void> =>
  isSpace
    ? simulateSpace(seed, trace, SPACE_STRUCTURES.filter(isChosen))
    : simulate(seed, trace, STRUCTURES.filter(isChosen))
let failures = 0

for (let seed = first; seed <= last; seed++) {
  const trace: string[] = []
  const [outcome] = await Promise.allSettled([run(seed, trace)])
  if (first === last) console.log(trace.join('\n'))
  if (outcome.status === 'rejected') {
    failures++
    console.log(`Seed ${seed} failed:`, first === last ? outcome.reason : messageOf(outcome.reason).slice(0, 200))
  }
  if (seed === last || (seed - first + 1) % 50 === 0) {
    const { user, system } = process.cpuUsage()
    console.log(`${seed - first + 1} seeds, ${failures} failed, ${((user + system) / 1e6).toFixed(1)} s of CPU`)
  }
}
process.exitCode = failures > 0 ? 1 : 0
