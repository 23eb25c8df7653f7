import { Activity } from 'lucide-react'
import type { ReactNode } from 'react'
import { ACTIONS } from '../skep/activity.js'
import { useLive, useWorkspace } from './hooks.js'
import { Avatar, Name, Notice, When } from './parts.js'

export function ActivityPanel(): ReactNode {
  const events = useLive(useWorkspace().activity.events)
  return (
    <section className="panel" aria-label="Activity">
      <h3>Activity</h3>
      <ol className="list">
        {events.map(({ id, author, timestamp, action, subject }) => (
          <li key={author + id}>
            <Avatar of={author} />
            <p className="grow">
              <Name of={author} /> {ACTIONS[action]} {subject && <q>{subject.slice(0, 200)}</q>}
            </p>
            <When at={timestamp} />
          </li>
        ))}
      </ol>
      {events.length === 0 && (
        <Notice icon={Activity} title="Nothing here yet">
          <p>What members add, finish and save is listed here as it arrives.</p>
        </Notice>
      )}
    </section>
  )
}
