/**
 * A device may have merged changes that a writer made after its removal, before it heard of that. Automerge cannot take
 * a change out, and the seals of the changes before it are in the feeds alone. So the document is read again from those.
 */
import { SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import type { Replica } from '../crdt/replica.js'
import { Intake } from '../feed/intake.js'
import type { Progress, Source } from '../feed/source.js'
import type { Session } from '../session.js'

/** Others go on writing meanwhile, so it may take a few rounds to catch up with the replica. */
const MOST_ROUNDS = 8

/** Whether the replica has changes that none of these feeds leads to, and that nothing made here builds on. */
export function hasStrays<T>({ replica }: Session<T>, sources: readonly Source[]): boolean {
  const heads = new Set(sources.flatMap((source) => source.heads))
  return replica.heads.some((hash) => !heads.has(hash) && !replica.unsaved.has(hash) && !replica.defaults.has(hash))
}

/**
 * Replaces the replica's content with what the feeds give, and what was made here. It does so only once that has all that
 * the feeds gave before, so a failure loses nothing.
 * @param isCurrent - Whether the cuts are still those that it began under. If not, it gives up.
 */
export async function rebuild<T>(
  session: Session<T>,
  sources: () => Source[],
  isCurrent: () => boolean,
  options: ReadOptions,
): Promise<void> {
  const { store, replica, own } = session
  const fresh = session.newReplica()
  const progress = new Map<string, Progress>()
  const [target, skipped] = [fresh as Replica<unknown>, (): void => {}]
  const into = { replica: target, intake: new Intake(store, target, skipped), progress, skipped, isWriter: false }
  const readAgain = ({ log, position }: Source): Promise<void> =>
    session.sourceOf({ ...session.place.feed, user: log.user }, into).read(options, position)

  for (let round = 0; round < MOST_ROUNDS; round++) {
    await Promise.all(sources().map(readAgain))
    if (!isCurrent() || session.own !== own || !hasStrays(session, sources())) return
    fresh.addDefaults([...replica.defaults.values()])
    const unsaved = [...replica.unsaved.values()]
    const bases = unsaved.flatMap(({ parents }) => parents).filter((hash) => !replica.unsaved.has(hash))
    if (!fresh.has([...bases, ...sources().flatMap(({ heads }) => heads)])) continue
    fresh.apply({ changes: unsaved, seals: replica.sealsOf(unsaved) }, { unsaved: true })
    for (const source of sources()) source.interrupt()
    session.progress.clear()
    for (const [id, reached] of progress) session.progress.set(id, reached)
    session.intake.forget()
    return replica.become(fresh)
  }
  throw new SkepError('CHUNK_MISSING', 'The edits of a removed writer cannot be taken out of the document yet.', {
    fix: 'Push, connect to a node that has the document, and pull again.',
  })
}
