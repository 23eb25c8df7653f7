import type { Context } from './context.js'

export interface Progress {
  update(bytes: number, total?: number): void
  finish(): void
}

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB']

export function formatBytes(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3))
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${UNITS[power]}`
}

/** Shows bytes done, the pace and the time left on standard error: in place on a terminal, and by line elsewhere. */
export function showProgress(context: Context, label: string, size?: number): Progress {
  const { stderr } = context.invocation
  const started = Date.now()
  let [done, total, shown] = [0, size, started]
  const show = (isLast: boolean): void => {
    shown = Date.now()
    const pace = (done * 1000) / Math.max(1, shown - started)
    const share =
      total === undefined ? '' : ` of ${formatBytes(total)} (${total ? Math.floor((100 * done) / total) : 100}%)`
    const left = total && !isLast && pace > 0 ? `, ${Math.ceil((total - done) / pace)} s left` : ''
    const line = `${label} ${formatBytes(done)}${share}, ${formatBytes(pace)}/s${left}`
    stderr.write(stderr.isTTY ? `\r${line}\x1b[K${isLast ? '\n' : ''}` : `${line}\n`)
  }
  return {
    update(bytes, known = total) {
      done = bytes
      total = known
      if (Date.now() - shown >= (stderr.isTTY ? 100 : 1000)) show(false)
    },
    finish: () => show(true),
  }
}
