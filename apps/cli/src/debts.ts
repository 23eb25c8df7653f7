import type { Debt, Store } from '@skep/store'
import { printable } from './context.js'
import { formatBytes } from './progress.js'

export async function debtsOf(store: Store): Promise<Debt[]> {
  return (await import('@skep/store')).listDebts(store)
}

/** What people know a remote by, and what `skep remotes forget` takes. */
export function nameOf({ id, place }: Debt): string {
  return printable(place ?? id)
}

/** Says what waits for whom, and how to stop waiting. Empty if nothing does. */
export function describeDebts(debts: readonly Debt[]): string[] {
  const lines = debts.flatMap((debt) => {
    const released =
      debt.releasedBytes > 0 ? `, and ${formatBytes(debt.releasedBytes)} of that is kept only for it` : ''
    return debt.chunks > 0 ? [`${formatBytes(debt.bytes)} is owed to the remote ${nameOf(debt)}${released}.`] : []
  })
  return lines.length > 0 ? [...lines, 'If a remote will not come back, run "skep remotes forget NAME".'] : []
}
