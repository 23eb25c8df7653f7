/** Runs on a thread of its own, and ends the process if one input takes too much time or memory. */
import { writeSync } from 'node:fs'
import { workerData } from 'node:worker_threads'

/** CPU time, since the clock says little on a loaded machine. The clock only catches a wait that never ends. */
const MOST_CPU_SECONDS = 10
const MOST_SECONDS = 100
const MOST_MEMORY = 1 << 30

const { progress, names } = workerData as { progress: Int32Array; names: string[] }
let last = { step: '', cpu: process.cpuUsage(), time: performance.now() }

setInterval(() => {
  const step = `${names[Atomics.load(progress, 0)]}, input ${Atomics.load(progress, 1)}`
  if (step !== last.step) last = { step, cpu: process.cpuUsage(), time: performance.now() }
  const problem =
    (process.cpuUsage(last.cpu).user > MOST_CPU_SECONDS * 1e6 && `over ${MOST_CPU_SECONDS} s of CPU`) ||
    (performance.now() - last.time > MOST_SECONDS * 1000 && `over ${MOST_SECONDS} s`) ||
    (process.memoryUsage.rss() > MOST_MEMORY && `over ${MOST_MEMORY} bytes of memory`)
  if (!problem) return
  writeSync(1, `FAILED ${step}: it took ${problem}\n`)
  process.kill(process.pid, 'SIGKILL')
}, 100)
