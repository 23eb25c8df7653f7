import { SkepError } from '@skep/errors'
import type { NodeConnection } from '@skep/network'
import { filter, firstValueFrom, fromEvent, takeUntil } from 'rxjs'

/** An app waits for its node to come back, but a person wants to hear at once of a wrong address. */
export async function firstAttempt(connection: NodeConnection, signal: AbortSignal): Promise<void> {
  const settled = connection.status.pipe(
    filter(({ state }) => state !== 'connecting'),
    takeUntil(fromEvent(signal, 'abort')),
  )
  const { state, error } = await firstValueFrom(settled, { defaultValue: connection.current })
  signal.throwIfAborted()
  if (state !== 'connected') throw error ?? new SkepError('UNREACHABLE', 'The node cannot be reached.')
}
