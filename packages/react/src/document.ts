'use client'

import type { State } from '@skep/app'
import { type DocumentOptions, type DocumentView, watchDocument } from '@skep/app/document'
import type { Doc } from '@skep/doc-sync'
import { useMemo, useRef } from 'react'
import { type NotSuspending, type Suspending, useLive } from './use-live.js'

export type { DocumentView }

/** Which document to show, and which part of it. */
export interface UseDocumentOptions<T, Value> extends DocumentOptions<T> {
  /** Makes the `value` out of the content. A list or an object with the same items as the last counts as unchanged. */
  select?(content: Doc<T>): Value
}

/**
 * A JSON document that all the writers of a space edit, typed from the initial `doc`. The component renders again only
 * when a field that it has read changes, so give `select` to follow one part. It needs `@skep/doc-sync`.
 *
 * @example
 * ```tsx
 * const { value, change } = useDocument({ space, name: 'shopping', doc: { items: [] as string[] } })
 * return <button onClick={() => change((draft) => draft.items.push('milk'))}>{value.items.length} items</button>
 * ```
 */
export function useDocument<T extends object, Value = Doc<T>>(
  options: UseDocumentOptions<T, Value> & Suspending,
): DocumentView<T, Value>
export function useDocument<T extends object, Value = Doc<T>>(
  options: UseDocumentOptions<T, Value> & NotSuspending,
): State<DocumentView<T, Value>>
export function useDocument<T extends object>({
  select,
  suspense,
  ...options
}: UseDocumentOptions<T, unknown> & { suspense?: boolean }): unknown {
  const last = useRef<unknown>(undefined)
  const view = useMemo(() => {
    if (select === undefined) return undefined
    return (data: DocumentView<T>): DocumentView<T, unknown> => {
      const value = select(data.value)
      if (!hasSameItems(value, last.current)) last.current = value
      return { ...data, value: last.current }
    }
  }, [select])
  return useLive(watchDocument(options), { suspense, byField: true, view })
}

function hasSameItems(a: unknown, b: unknown): boolean {
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return Object.is(a, b)
  const [ours, theirs] = [Object.entries(a), Object.entries(b)]
  return (
    ours.length === theirs.length &&
    ours.every(([key, item], i) => key === theirs[i]?.[0] && Object.is(item, theirs[i][1]))
  )
}

function isPlain(value: unknown): value is object {
  return Array.isArray(value) || (value != null && Object.getPrototypeOf(value) === Object.prototype)
}
