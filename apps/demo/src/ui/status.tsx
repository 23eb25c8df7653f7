import { messageOf } from '@skep/errors'
import { useSyncStatus } from '@skep/react'
import { useDocument } from '@skep/react/document'
import { CircleAlert, CloudCheck, CloudOff, HardDrive, LoaderCircle, X } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { BOARD } from '../skep/board.js'
import { useWorkspace } from './hooks.js'
import { IconButton } from './parts.js'

const STATES = {
  unsaved: { icon: LoaderCircle, text: 'Saving…' },
  saved: { icon: HardDrive, text: 'Saved here, not sent yet' },
  sent: { icon: CloudCheck, text: 'Saved and sent' },
  error: { icon: CircleAlert, text: 'Not saved' },
}

/** The documents know whether they are saved, and the app knows whether everything has been sent. */
export function SaveStatus({ isTyping }: { isTyping: boolean }): ReactNode {
  const { space, report } = useWorkspace()
  const { saved, error } = useDocument({ space, ...BOARD })
  const { pending } = useSyncStatus()
  useEffect(() => error && report(error), [error, report])
  const state = error ? 'error' : isTyping || !saved ? 'unsaved' : pending ? 'saved' : 'sent'
  const { icon: Icon, text } = STATES[state]
  return (
    <p className={`save-status ${state}`}>
      <Icon /> {text}
    </p>
  )
}

export function OnlineSwitch(): ReactNode {
  const { state, setOnline } = useSyncStatus()
  const isOn = state !== 'offline'
  return (
    <button
      type="button"
      role="switch"
      className={`switch ${state}`}
      aria-label="Online"
      aria-checked={isOn}
      onClick={() => setOnline(!isOn)}
    >
      {state === 'connected' ? 'Online' : isOn ? 'Connecting' : 'Offline'}
      <span className="track" />
    </button>
  )
}

export function ConnectionNote(): ReactNode {
  const { state, error } = useSyncStatus()
  const note =
    state === 'offline'
      ? 'Offline. Your changes stay here for now.'
      : state === 'retrying'
        ? 'The node is out of reach. Keep working: your changes will be sent when it is back.'
        : error && `Changes are not getting through. ${error.message}`
  return (
    <div role="status">
      {note && (
        <p className="banner" title={error?.message}>
          <CloudOff /> {note}
        </p>
      )}
    </div>
  )
}

export function Problem({ error, onDismiss }: { error: unknown; onDismiss(): void }): ReactNode {
  return (
    <div className="toast" role="alert">
      <CircleAlert />
      <p>{messageOf(error)}</p>
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  )
}
