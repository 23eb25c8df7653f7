/** A workspace is a space. Every panel asks a hook for its own structure, and those that ask for the same share it. */
import { type Space, useMembers, usePresence } from '@skep/react'
import { useChannel } from '@skep/react/channel'
import { useTimeline } from '@skep/react/timeline'
import { isUnavailable } from '@skep/store'
import { Activity, Eye, MessageCircle, NotebookPen, Paperclip, Users } from 'lucide-react'
import { type ReactNode, useCallback, useEffect, useMemo, useRef, useState } from 'react'
import type { Deed } from '../skep/activity.js'
import { CHAT } from '../skep/chat.js'
import { ActivityPanel } from './activity.js'
import { ChatPanel } from './chat.js'
import { FilesPanel } from './files.js'
import { useIsWider, useWorkspace, type Workspace, WorkspaceContext } from './hooks.js'
import { Avatar, nameOf } from './names.js'
import { Notes } from './notes.js'
import { PeoplePanel } from './people.js'
import { ConnectionNote, OnlineSwitch, Problem, SaveStatus } from './status.js'
import { Todos } from './todos.js'

const TABS = { Board: NotebookPen, Chat: MessageCircle, Files: Paperclip, Activity, People: Users }
type Tab = keyof typeof TABS

export function WorkspaceView({ space, label }: { space: Space; label?: string }): ReactNode {
  const frame = useRef<HTMLElement>(null)
  const isWide = useIsWider(frame, 720)
  const [isTyping, setTyping] = useState(false)
  const [problem, setProblem] = useState<{ error: unknown }>()
  const report = useCallback((error: unknown) => setProblem({ error }), [])
  const { append, writable } = useTimeline<Deed>({ space, name: 'activity' })
  const workspace = useMemo((): Workspace => {
    const record: Workspace['record'] = (action, subject = '') => void append({ action, subject }).catch(report)
    return { space, writable, record, report, setTyping }
  }, [space, writable, append, report])

  useEffect(() => {
    const stop = new AbortController()
    // Notes that have not been opened yet are then there offline too. It is tried again at the next opening.
    space.keepOffline(stop).catch(() => {})
    // Asks the browser not to evict the store, which has this device's keys.
    void navigator.storage?.persist()
    const problems = space.problems.subscribe((problem) => {
      // What has not arrived yet is no fault, and neither is what a former member can no longer read.
      if (!isUnavailable(problem) && problem.code !== 'KEY_MISSING') report(problem)
    })
    problems.add(() => stop.abort())
    return () => problems.unsubscribe()
  }, [space, report])

  return (
    <WorkspaceContext value={workspace}>
      <section ref={frame} className={`workspace ${isWide ? 'wide' : 'narrow'}`} aria-label={label}>
        <header>
          <a href="#/" aria-label="All workspaces">
            <img src="icon.svg" alt="" />
          </a>
          <div className="heading">
            <h2>
              <bdi>{space.name}</bdi>
            </h2>
            <SaveStatus isTyping={isTyping} />
          </div>
          <Here />
          <OnlineSwitch />
        </header>
        <ConnectionNote />
        <Standing />
        <Panels isWide={isWide} />
        {problem && <Problem error={problem.error} onDismiss={() => setProblem(undefined)} />}
      </section>
    </WorkspaceContext>
  )
}

/** Who else has the workspace open. */
function Here(): ReactNode {
  const { space } = useWorkspace()
  const members = useMembers(space)
  const here = [...new Set(usePresence({ space, state: true }).map(({ member }) => member))]
  const text = `Here now: ${here.map((id) => nameOf(id, members)).join(', ')}`
  if (here.length === 0) return null
  return (
    <p className="here" role="img" aria-label={text} title={text}>
      {here.slice(0, 4).map((id) => (
        <Avatar key={id} of={id} />
      ))}
    </p>
  )
}

function Standing(): ReactNode {
  const { space } = useWorkspace()
  useMembers(space)
  const note =
    space.role === undefined
      ? 'You no longer have access to this workspace, and get nothing new.'
      : space.role === 'reader' && 'You can read this workspace, but not edit it.'
  return (
    <div role="status">
      {note && (
        <p className="banner">
          <Eye /> {note}
        </p>
      )}
    </div>
  )
}

/** Panels are hidden rather than removed, so that drafts and transfers outlast a change of tab. */
function Panels({ isWide }: { isWide: boolean }): ReactNode {
  const [chosen, setChosen] = useState<Tab>('Board')
  // With room to spare, the chat is always in view.
  const tabs = Object.entries(TABS).filter(([name]) => !isWide || name !== 'Chat')
  const tab = isWide && chosen === 'Chat' ? 'Board' : chosen
  const showsChat = isWide || tab === 'Chat'
  const hasUnread = useHasUnread(showsChat)
  return (
    <div className="panels">
      <nav aria-label="Sections">
        {tabs.map(([name, Icon]) => (
          <button key={name} type="button" aria-current={name === tab} onClick={() => setChosen(name as Tab)}>
            <Icon /> {name}
            {name === 'Chat' && hasUnread && <span className="dot" role="img" aria-label="new messages" />}
          </button>
        ))}
      </nav>
      <div className="panel board" hidden={tab !== 'Board'}>
        <Notes />
        <Todos />
      </div>
      <FilesPanel hidden={tab !== 'Files'} />
      {tab === 'Activity' && <ActivityPanel />}
      {tab === 'People' && <PeoplePanel />}
      <ChatPanel hidden={!showsChat} />
    </div>
  )
}

/** Whether the chat has got a new last message while it was out of view. */
function useHasUnread(isInView: boolean): boolean {
  const last = useChannel({ space: useWorkspace().space, ...CHAT }).entries.at(-1)?.id
  const [seen, setSeen] = useState(last)
  if (seen !== last && isInView) setSeen(last)
  return seen !== last
}
