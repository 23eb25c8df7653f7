import { abortable } from '@skep/internal/async'
import { SkepProvider } from '@skep/yjs'
import { combineLatest, map } from 'rxjs'
import * as Y from 'yjs'
import { caughtUp } from './catch-up.js'
import type { Live } from './live.js'
import { type Editing, type StructureOptions, untilClosed, watchIn } from './structures.js'

/** A Yjs document that has loaded, with all that an editor's binding takes. It does not change when the text does. */
export interface YjsView extends Editing {
  readonly doc: Y.Doc
  /** Its provider. Do not close it. */
  readonly provider: SkepProvider
  /** The cursors of all who have it open. */
  readonly awareness: SkepProvider['awareness']
}

/**
 * A Yjs document that all the writers of a space edit. It needs `@skep/yjs` and `yjs`.
 *
 * @example
 * ```ts
 * let editor: Editor | undefined
 * watchYjs({ space, name: 'page' }).subscribe(({ data }) => {
 *   if (data) editor ??= new Editor({ element, extensions: [StarterKit, Collaboration.configure({ document: data.doc })] })
 * })
 * ```
 */
export function watchYjs(options: StructureOptions): Live<YjsView> {
  return watchIn(options, ['yjs'], async (signal) => {
    const { space, name } = options
    const doc = new Y.Doc()
    const provider = new SkepProvider(doc, { space, name })
    const close = async (): Promise<void> => {
      // It closes even if it cannot save, and keeps those edits for the next opening.
      await provider.close().catch(() => {})
      doc.destroy()
    }
    await abortable(provider.whenLoaded, signal).catch(async (error) => {
      await close()
      throw error
    })
    const { awareness } = provider
    const values = combineLatest([provider.status, caughtUp(space, (read) => provider.pull(read))]).pipe(
      map(([{ writable, saved, error }, caughtUp]) => ({ doc, provider, awareness, writable, saved, caughtUp, error })),
      untilClosed(space),
    )
    return { values, close }
  })
}
