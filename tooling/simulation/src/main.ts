/** `pnpm simulate SEED` prints the events of one seed, and `pnpm simulate FIRST LAST` runs a range. */
import { messageOf } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { simulate } from './simulate.js'
import { STRUCTURES } from './structures/index.js'

const first = checkInteger('The first seed', Number(process.argv[2] ?? 1))
const last = checkInteger('The last seed', Number(process.argv[3] ?? first), { min: first })
const only = new RegExp(process.env.ONLY ?? '')
const structures = STRUCTURES.filter(({ name }) => only.test(name))
let failures = 0

for (let seed = first; seed <= last; seed++) {
  const trace: string[] = []
  const [outcome] = await Promise.allSettled([simulate(seed, trace, structures)])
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
