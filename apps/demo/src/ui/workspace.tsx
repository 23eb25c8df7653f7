import { Activity, Hourglass, MessageCircle, NotebookPen, Paperclip, Users } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import { isAmong, type Workspace } from '../skep/workspace.js'
import { ActivityPanel } from './activity.js'
import { ChatPanel } from './chat.js'
import { FilesPanel } from './files.js'
import { useIsWider, useLive, useWorkspace, WorkspaceContext } from './hooks.js'
import { Notes } from './notes.js'
import { fingerprint, Notice } from './parts.js'
import { PeoplePanel, Requests } from './people.js'
import { ConnectionNote, OnlineSwitch, Problems, SaveStatus } from './status.js'
import { Todos } from './todos.js'

const TABS = { Board: NotebookPen, Chat: MessageCircle, Files: Paperclip, Activity, People: Users }
type Tab = keyof typeof TABS

export function WorkspaceView({ workspace }: { workspace: Workspace }): ReactNode {
  const frame = useRef<HTMLElement>(null)
  const isWide = useIsWider(frame, 720)
  const { seat, device } = workspace
  const isMember = isAmong(useLive(workspace.members), device.signer)
  return (
    <WorkspaceContext value={workspace}>
      <section ref={frame} className={`workspace ${isWide ? 'wide' : 'narrow'}`} aria-label={seat.name}>
        <header>
          <a href="#/" aria-label="All workspaces">
            <img src="icon.svg" alt="" />
          </a>
          <div className="heading">
            <h2>
              <bdi>{seat.title}</bdi>
            </h2>
            <SaveStatus />
          </div>
          <OnlineSwitch />
        </header>
        <ConnectionNote />
        <Requests />
        {isMember ? <Panels isWide={isWide} /> : <Waiting />}
        <Problems />
      </section>
    </WorkspaceContext>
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
  const page = useLive(useWorkspace().chat.page)
  const last = page && (page.messages.at(-1)?.id ?? '')
  const [seen, setSeen] = useState(last)
  if (seen !== last && (isInView || seen === undefined)) setSeen(last)
  return seen !== last
}

function Waiting(): ReactNode {
  const { address } = useWorkspace().device.signer
  return (
    <Notice icon={Hourglass} title="Waiting to be admitted">
      <p>The owner will see your request when you have both been online. You can close this page and come back.</p>
      <p>
        They should see this key: <code>{fingerprint(address)}</code>
      </p>
    </Notice>
  )
}
