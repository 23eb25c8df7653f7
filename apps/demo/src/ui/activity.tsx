import { useTimeline } from '@skep/react/timeline'
import { Activity } from 'lucide-react'
import type { ReactNode } from 'react'
import { ACTIONS, isDeed } from '../skep/activity.js'
import { useAttempt, useWorkspace } from './hooks.js'
import { Avatar, Name } from './names.js'
import { Notice, When } from './parts.js'

export function ActivityPanel(): ReactNode {
  const attempt = useAttempt()
  const { entries, hasOlder, loadOlder } = useTimeline({ space: useWorkspace().space, name: 'activity' })
  const events = entries.flatMap(({ content, ...chapter }) => (isDeed(content) ? [{ ...chapter, deed: content }] : []))
  return (
    <section className="panel" aria-label="Activity">
      <h3>Activity</h3>
      <ol className="list">
        {events.toReversed().map(({ id, author, timestamp, deed: { action, subject } }) => (
          <li key={id}>
            <Avatar of={author} />
            <p className="grow">
              <Name of={author} /> {ACTIONS[action]} {subject && <q>{subject.slice(0, 200)}</q>}
            </p>
            <When at={timestamp} />
          </li>
        ))}
      </ol>
      {hasOlder && (
        <button type="button" className="button quiet" onClick={() => attempt(loadOlder)}>
          Older events
        </button>
      )}
      {events.length === 0 && (
        <Notice icon={Activity} title="Nothing here yet">
          <p>What members add, finish and save is listed here as it arrives.</p>
        </Notice>
      )}
    </section>
  )
}
