/** It is only compiled. Each line that must be refused says so. */
import { SkepApp, useLinkedSpace, usePresence } from '@skep/react'
import { useChannel } from '@skep/react/channel'
import { useDocument } from '@skep/react/document'
import { useTimeline } from '@skep/react/timeline'
import type { ReactNode } from 'react'

const LIST = { name: 'list', doc: { title: '', items: [] as { text: string }[] } }

export function Typed(): ReactNode {
  const space = useLinkedSpace({ name: 'Notes' })
  const { value, change } = useDocument({ space, ...LIST })
  value.items[0]?.text satisfies string | undefined
  change((draft) => draft.items.push({ text: 'milk' }))
  // @ts-expect-error
  change((draft) => draft.items.push('milk'))
  // @ts-expect-error
  value.missing

  useDocument({ space, ...LIST, select: ({ items }) => items.length }).value satisfies number

  const state = useDocument({ space, ...LIST, suspense: false })
  // @ts-expect-error
  state.data.value
  if (state.status === 'ready') state.data.value.title satisfies string
  if (state.status === 'failed') state.retry()

  const chat = useChannel<{ text: string }>({ space, name: 'chat' })
  chat.entries[0]?.data.text satisfies string | undefined
  // @ts-expect-error
  chat.append('text')
  useTimeline<number>({ space, name: 'log', suspense: false }).data?.entries[0]?.content satisfies number | undefined
  usePresence({ space, state: { x: 1 } })[0]?.state.x satisfies number | undefined

  // @ts-expect-error
  return <SkepApp fallback="There is no node." />
}
