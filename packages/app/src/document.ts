import { type Doc, DocSynchronizer } from '@skep/doc-sync'
import { combineLatest, map } from 'rxjs'
import { caughtUp } from './catch-up.js'
import type { Live } from './live.js'
import { type Editing, type StructureOptions, untilClosed, watchIn } from './structures.js'

/** Which document to show. */
export interface DocumentOptions<T> extends StructureOptions {
  /** What it has at first, which also gives it its type. Of those who share an instance, the first decides. */
  doc: T
}

/** A JSON document, with the way to change it. */
export interface DocumentView<T, Value = Doc<T>> extends Editing {
  /** The content. Each change gives a new object, which shares the parts that are the same. */
  readonly value: Value
  /** Edits the document through a draft. It shows at once, and is saved within a moment. */
  readonly change: DocSynchronizer<T>['change']
  /** The open document, for its history, authors, undo and editor `handle`. Do not close it. */
  readonly doc: DocSynchronizer<T>
}

/** A burst of typing becomes one signed update. */
const PUSH_INTERVAL = 150

/**
 * A JSON document that all the writers of a space edit. It needs `@skep/doc-sync`.
 *
 * @example
 * ```ts
 * watchDocument({ space, name: 'shopping', doc: { items: [] as string[] } }).subscribe(({ data }) => {
 *   list.textContent = data?.value.items.join('\n') ?? 'Loading…'
 *   add.onclick = () => data?.change((draft) => draft.items.push('milk'))
 * })
 * ```
 */
export function watchDocument<T extends object>(options: DocumentOptions<T>): Live<DocumentView<T>> {
  return watchIn(options, ['document'], async (signal) => {
    const { space, name } = options
    const doc = await DocSynchronizer.init<T>({ space, name, doc: options.doc, pushInterval: PUSH_INTERVAL, signal })
    const change = doc.change.bind(doc)
    const values = combineLatest([doc, doc.status, space.writable, caughtUp(space, (read) => doc.pull(read))]).pipe(
      map(([value, { state, error }, writable, caughtUp]): DocumentView<T> => {
        return { value, change, doc, writable, caughtUp, saved: state === 'saved' || state === 'sent', error }
      }),
      untilClosed(space),
    )
    return { values, close: () => doc.close() }
  })
}
