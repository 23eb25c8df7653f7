/** What the commands for timelines, documents, channels and version maps have in common. */
import type { Observable } from 'rxjs'
import type { Context } from './context.js'

export const RESOLVE_SUMMARY = 'Go on after one key wrote on two devices'

/** Tells of each record that a reader has to skip. */
export function notingProblems<Reader extends { problems: Observable<Error> }>(
  context: Context,
  reader: Reader,
): Reader {
  reader.problems.subscribe((problem) => context.note(`Skipped: ${problem.message}`))
  return reader
}

/** Makes a write survive a loss of power, and tells of a fork that `skep VERB resolve` has yet to mend. */
export async function finishWriting(
  context: Context,
  verb: string,
  writer: { forks(): Promise<unknown[]> },
): Promise<void> {
  await (await context.store()).flush()
  await noteForks(context, verb, writer)
}

export async function noteForks(
  context: Context,
  verb: string,
  writer: { forks(): Promise<unknown[]> },
): Promise<void> {
  if ((await writer.forks()).length > 0)
    context.note(`This key has written here on another device too. See "skep ${verb} resolve --help".`)
}

export async function printResolved(context: Context, forks: number): Promise<void> {
  await (await context.store()).flush()
  await context.print(`${forks} resolved`, { forks })
}
