import { seconds } from '@skep/bench'
import type { launchChromium } from '@skep/testing/browser'

export type Browser = Awaited<ReturnType<typeof launchChromium>>

interface TraceEvent {
  name: string
  pid: number
  tid: number
  /** The microseconds for which its thread ran. */
  tdur?: number
  args: { name?: string }
}

/** In milliseconds: the processor time of all the browser's processes, and the time that passed. */
export async function costOf(browser: Browser, work: () => Promise<unknown>): Promise<{ cpu: number; time: number }> {
  const session = await browser.newBrowserCDPSession()
  const read = async (): Promise<Map<number, number>> =>
    new Map((await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id, cpuTime }) => [id, cpuTime]))
  const before = await read()
  const time = await seconds(work)
  const cpu = [...(await read())].reduce((sum, [id, after]) => sum + after - (before.get(id) ?? 0), 0)
  await session.detach()
  return { cpu: cpu * 1000, time: time * 1000 }
}

/** The milliseconds of processor time in the longest task on a page's thread. */
export async function longestTask(browser: Browser, work: () => Promise<unknown>): Promise<number> {
  await browser.startTracing(undefined, { categories: ['disabled-by-default-devtools.timeline'] })
  await work()
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`
  const pages = new Set(events.filter(({ args }) => args.name === 'CrRendererMain').map(threadOf))
  const tasks = events.filter((event) => event.name === 'RunTask' && pages.has(threadOf(event)))
  if (tasks.length === 0) throw new Error('The trace has no task of a page.')
  return tasks.reduce((longest, { tdur = 0 }) => Math.max(longest, tdur), 0) / 1000
}
