import type { Log } from './log.js'

/** Whether a log was dropped here and has not been written since. What is read of it then depends on who can be reached. */
export async function isDropped({ slots: { head } }: Log<unknown>): Promise<boolean> {
  await head.known()
  return head.dropped !== undefined
}
