'use client'

import type { State, StructureOptions } from '@skep/app'
import { watchYjs, type YjsView } from '@skep/app/yjs'
import { type NotSuspending, type Suspending, useLive } from './use-live.js'

export type { YjsView }

/**
 * A Yjs document that has loaded, with the provider and the `Awareness` that an editor's binding takes. Typing does not
 * render the component, unless it reads `saved`. It needs `@skep/yjs` and `yjs`.
 *
 * @example
 * ```tsx
 * const { doc, provider } = useYjs({ space, name: 'page' })
 * const extensions = [StarterKit, Collaboration.configure({ document: doc }), CollaborationCaret.configure({ provider })]
 * return <EditorContent editor={useEditor({ extensions }, [doc])} />
 * ```
 */
export function useYjs(options: StructureOptions & Suspending): YjsView
export function useYjs(options: StructureOptions & NotSuspending): State<YjsView>
export function useYjs({ suspense, ...options }: StructureOptions & { suspense?: boolean }): unknown {
  return useLive(watchYjs(options), { suspense, byField: true })
}
