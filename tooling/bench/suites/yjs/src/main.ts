/**
 * Replays recordings of real typing in Chromium, through SkepProvider and through y-indexeddb with y-websocket.
 * `SKEP_TRACES` names their folder, and `SKEP_TRACE` picks one.
 */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { inTurns, median, report, withFolder } from '@skep/bench'
import { findChromium } from '@skep/testing/browser'
import { type Device, type Lab, openLab, type StackName } from './lab.js'
import type { Keystroke, Patch } from './page/editor.js'

/** The last keystrokes of a trace are typed at this pace, while a second page watches. */
const LIVE = { keystrokes: 100, pause: 80 }
/** So many before those are saved as often as at the recorded pace. All earlier ones are saved in this many batches. */
const [PACED, BATCHES] = [300, 40]

const { SKEP_TRACES, SKEP_VECTORS = '../shared/vectors', SKEP_TRACE } = process.env
const traces = SKEP_TRACES ?? join(SKEP_VECTORS, '../traces')

function readTrace(file: string): Keystroke[] {
  const { txns }: { txns: { time: string; patches: Patch[] }[] } = JSON.parse(gunzipSync(readFileSync(file)).toString())
  return txns.map(({ time, patches }) => ({ time: Date.parse(time), patches }))
}

function textOf(keystrokes: Keystroke[]): string {
  const apply = (text: string, [at, deleted, inserted]: Patch): string =>
    text.slice(0, at) + inserted + text.slice(at + deleted)
  return keystrokes.flatMap(({ patches }) => patches).reduce(apply, '')
}

async function check(device: Device, text: string): Promise<void> {
  if ((await device.call('text')) !== text) throw new Error('A page has the wrong text.')
}

async function write(lab: Lab, stack: StackName, keystrokes: Keystroke[]) {
  const [history, live] = [keystrokes.slice(0, -LIVE.keystrokes), keystrokes.slice(-LIVE.keystrokes)]
  const paced = history.splice(-PACED)
  const writer = await lab.device(stack)
  await writer.call('open', true)
  const longestSave = await writer.call('catchUp', JSON.stringify(history.map(({ patches }) => patches)), BATCHES)
  await writer.call('settle')
  const compact = await writer.storedBytes()
  await writer.call('replay', paced)
  await writer.call('settle')
  const growth = ((await writer.storedBytes()) - compact) / PACED

  const watcher = await lab.device(stack)
  await watcher.call('open', true, await writer.call('invite'))
  await watcher.call('settle')
  await watcher.call('listen')
  const before = await writer.busyTime()
  const { began, took, clocks } = await writer.call('type', live, LIVE.pause)
  const busy = (await writer.busyTime()) - before
  await Promise.all([writer.call('settle'), watcher.call('settle')])
  await check(watcher, textOf(keystrokes))
  const arrivals = (await watcher.page.evaluate('editor.arrivals')) as [number, number][]
  const delays = began.map(
    (at, i) => (arrivals.find(([, count]) => count >= (clocks[i] as number))?.[0] ?? Infinity) - at,
  )
  await watcher.page.close()
  return {
    writer,
    longestSave,
    compact,
    growth,
    cost: took.reduce((a, b) => a + b) / live.length,
    slowest: Math.max(...took),
    busy: busy / live.length,
    delay: median(delays),
  }
}

function compare(label: string, figures: Record<StackName, number>, unit: string, atMost?: number): void {
  report(`${label}, Yjs's providers`, figures.peer, unit)
  report('  Skep', figures.skep, unit)
  report('  Skep / those', figures.skep / figures.peer, '×', atMost === undefined ? undefined : { atMost })
}

async function measure(lab: Lab, keystrokes: Keystroke[]): Promise<void> {
  const text = textOf(keystrokes)
  const [peer, skep] = [await write(lab, 'peer', keystrokes), await write(lab, 'skep', keystrokes)]
  const both = (name: Exclude<keyof typeof skep, 'writer'>, scale = 1) => ({
    peer: peer[name] * scale,
    skep: skep[name] * scale,
  })
  compare('a keystroke', both('cost'), 'ms', 2)
  report('  the slowest in Skep', skep.slowest, 'ms', { atMost: 16 })
  compare('its processor time, with all that follows', both('busy'), 'ms', 2)
  compare('longest wait of a timer during saves', both('longestSave'), 'ms')
  compare('delay to another page', both('delay'), 'ms', 2)
  compare('stored, if saved in few batches', both('compact', 1e-3), 'KB', 2)
  report('  Skep, more for each keystroke at the recorded pace', skep.growth, 'bytes')
  const whole = skep.compact + skep.growth * keystrokes.length
  report('  Skep at that pace throughout, by estimate / those', whole / peer.compact, '×', { atMost: 2 })

  for (const isNew of [false, true]) {
    const steps: Record<string, number>[] = []
    const busy: Record<StackName, number[]> = { peer: [], skep: [] }
    const open = (stack: StackName, writer: Device) => async (): Promise<number> => {
      const device = isNew ? await lab.device(stack) : await writer.reload()
      const invite = isNew ? await writer.call('invite') : undefined
      const before = await device.busyTime()
      const { total, ...rest } = await device.call('open', isNew, invite)
      busy[stack].push((await device.busyTime()) - before)
      if (stack === 'skep') steps.push(rest)
      await check(device, text)
      await (isNew ? device.page.close() : device.call('settle'))
      return total as number
    }
    const times = await inTurns(3, { peer: open('peer', peer.writer), skep: open('skep', skep.writer) })
    compare(isNew ? 'a first open' : 'reopening', times, 'ms', isNew ? 2 : 1)
    for (const step of Object.keys(steps[0] ?? {}))
      report(`  of Skep's time, ${step}`, median(steps.map((one) => one[step] as number)), 'ms')
    compare('its processor time', { peer: median(busy.peer), skep: median(busy.skep) }, 'ms')
  }
}

for (const name of SKEP_TRACE ? [SKEP_TRACE] : ['sveltecomponent', 'seph-blog1']) {
  const file = join(traces, `${name}.json.gz`)
  if (!existsSync(file) || findChromium() === undefined) {
    console.log(`${name}: skipped, since it needs Chromium and ${file}. Set CHROMIUM_PATH and SKEP_TRACES.`)
    continue
  }
  const keystrokes = readTrace(file)
  console.log(`${name}, ${keystrokes.length.toLocaleString('en')} keystrokes`)
  await withFolder(async (folder) => {
    const lab = await openLab(folder, name)
    await measure(lab, keystrokes).finally(lab.close)
  })
}
