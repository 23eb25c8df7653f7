/** Joins the sides of a forked timeline: the chapters that are cut off from the latest are added again. */
import type { ReadOptions } from '@skep/store'
import type { Divergence, Draft, Merged } from '@skep/structure'
import { type Chain, loadChapter } from './chain.js'
import { type Chapter, originalOf, type PartialChapter } from './chapter.js'

/** Makes the update that adds a chapter after another, at an index. */
export type Link<T> = (
  fields: Partial<PartialChapter<T>>,
  previous: Chapter<T> | undefined,
  index: number,
  sign: boolean,
) => Promise<{ chapter: Chapter<T>; draft: Draft }>

export async function mergeTimeline<T>(
  chain: Chain<T>,
  fork: Divergence<string>,
  link: Link<T>,
  options: ReadOptions,
): Promise<Merged<string> & { copies: Chapter<T>[] }> {
  const { scope, user } = chain.log
  const named: string[] = []
  for await (const { values } of fork.steps()) named.push(...values)
  const head = fork.tips[0] ?? named.at(-1)
  const [cutOff, inTrunk] = [new Map<string, Chapter<T>>(), new Map<string, Chapter<T>>()]
  const branches: Chapter<T>[][] = []
  const recent = head === undefined ? [] : await chain.between(await chain.headAt(fork.from, options), head, options)
  for (const chapter of recent) inTrunk.set(chapter.id, chapter)
  for (const id of named.toReversed()) {
    if (head === undefined || id === head || cutOff.has(id) || inTrunk.has(id)) continue
    // To pass over a chapter that is merely missing would lose it for good.
    if (!(await scope.store.get(id.slice(0, 64), options))) await loadChapter(scope.store, id, { local: true })
    branches.unshift(await chain.between(head, id, options))
    for (const chapter of branches[0] ?? []) cutOff.set(chapter.id, chapter)
    for (const chapter of await chain.between(id, head, options)) inTrunk.set(chapter.id, chapter)
  }

  const present = new Set([...inTrunk.values()].map(originalOf))
  const [copies, drafts]: [Chapter<T>[], Draft[]] = [[], []]
  let last = head === undefined ? undefined : ((await chain.backwards(head, options).next()).value as Chapter<T>)
  for (const chapter of branches.flat()) {
    const { id, signature, references = [], ...fields } = chapter
    if (present.has(originalOf(chapter))) continue
    present.add(originalOf(chapter))
    const copy = {
      ...fields,
      references: fields.copyOf ? references : [...references, id],
      copyOf: originalOf(chapter),
    }
    const added = await link(
      copy,
      last,
      fork.to + drafts.length,
      signature != null && fields.author.toLowerCase() === user,
    )
    copies.push(added.chapter)
    drafts.push(added.draft)
    last = added.chapter
  }
  // A device whose own latest chapter lacks some of the others must not build on it.
  for (const tip of drafts.length === 0 && last ? fork.tips.slice(1) : []) {
    const has = new Set((await chain.between(head, tip, options)).map(originalOf))
    if ((await chain.between(tip, head as string, options)).some((chapter) => !has.has(originalOf(chapter))))
      drafts[0] = { reference: head as string }
  }
  return { drafts, copies, hides: (id) => cutOff.has(id) }
}
