/**
 * Replays recordings of real typing, each keystroke pushed alone, and measures beside bare Automerge and automerge-repo.
 * `SKEP_TRACES` names their folder. `SKEP_TRACE` picks one, and `SKEP_KEYSTROKES` cuts it short.
 */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { withFolder } from '@skep/bench'
import { measureTyping, type Trace } from './typing.js'
import { measureWriters } from './writers.js'

const { SKEP_TRACES, SKEP_VECTORS = '../shared/vectors', SKEP_TRACE, SKEP_KEYSTROKES } = process.env
const traces = SKEP_TRACES ?? join(SKEP_VECTORS, '../traces')

for (const name of SKEP_TRACE ? [SKEP_TRACE] : ['sveltecomponent', 'seph-blog1']) {
  const file = join(traces, `${name}.json.gz`)
  if (!existsSync(file)) {
    console.log(`${name}: skipped, since ${file} is missing. Set SKEP_TRACES.`)
    continue
  }
  const whole: Trace = JSON.parse(gunzipSync(readFileSync(file)).toString())
  const trace = SKEP_KEYSTROKES ? { txns: whole.txns.slice(0, Number(SKEP_KEYSTROKES)) } : whole
  console.log(`${name}, ${trace.txns.length.toLocaleString('en')} keystrokes`)
  await withFolder((folder) => measureTyping(trace, folder))
}
if (!SKEP_TRACE) await measureWriters()
