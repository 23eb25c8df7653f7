/** Who is in a space now. It is encrypted and signed, and never stored. */
import type { Peer, Presence, Space } from '@skep/spaces'
import { Live } from './live.js'
import { steady } from './spaces.js'
import { checkSpace, untilClosed } from './structures.js'

/** Which presence of a space is meant. */
export interface PresenceOptions {
  space: Space
  /** Keeps one use, such as pointers, apart from another. Without a name it is `space.presence`. */
  name?: string
}

/** What is being shown in each presence, the latest last. */
const shown = new WeakMap<object, { state: unknown }[]>()

/** The other tabs and devices that show a state. Each state is its member's word, so check its shape. */
export function watchPresence<S = unknown>(options: PresenceOptions): Live<readonly Peer<S>[]> {
  const space = checkSpace(options?.space)
  return Live.from(space, ['presence', options.name], () =>
    steady((presenceOf(options) as Presence<S>).others, ({ device, session }) => `${device}/${session}`).pipe(
      untilClosed(space),
    ),
  )
}

/**
 * Shows a small JSON value to the others, and returns the way to withdraw it. If several parts of an app show one, the
 * latest counts, and the one before it returns when that is withdrawn.
 */
export function showPresence(options: PresenceOptions, state: unknown): () => void {
  const [key, presence, entry] = [watchPresence(options), presenceOf(options), { state }]
  if (options.space.signal.aborted) return () => {}
  presence.set(state)
  shown.set(key, [...(shown.get(key) ?? []), entry])
  return () => {
    shown.set(key, shown.get(key)?.filter((other) => other !== entry) ?? [])
    // Later, so that a state which takes its place at once leaves no gap.
    queueMicrotask(() => {
      const latest = shown.get(key)?.at(-1)?.state
      if (!options.space.signal.aborted && latest !== presence.state) presence.set(latest)
    })
  }
}

function presenceOf({ space, name }: PresenceOptions): Presence {
  return name === undefined ? space.presence : space.presenceOf(name)
}
