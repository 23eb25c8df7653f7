import { messageOf } from '@skep/errors'
import { CircleAlert, CloudCheck, CloudOff, HardDrive, LoaderCircle, X } from 'lucide-react'
import { type ReactNode, useEffect, useMemo, useState } from 'react'
import { useObservable, useWorkspace } from './hooks.js'
import { IconButton } from './parts.js'

const STATES = {
  unsaved: { icon: LoaderCircle, text: 'Saving…' },
  saved: { icon: HardDrive, text: 'Saved here, not sent yet' },
  sent: { icon: CloudCheck, text: 'Saved and sent' },
  error: { icon: CircleAlert, text: 'Not saved' },
}

/** The document knows whether it is saved, and the store's outbox knows whether everything has been sent. */
export function SaveStatus(): ReactNode {
  const { board, device } = useWorkspace()
  const edits = useObservable(board.status)?.state
  const isSent = useObservable(useMemo(() => device.store.outbox.observeSent(), [device]))
  const state = edits === 'unsaved' || edits === 'error' ? edits : isSent && edits === 'sent' ? 'sent' : 'saved'
  const { icon: Icon, text } = STATES[state]
  return (
    <p className={`save-status ${state}`}>
      <Icon /> {text}
    </p>
  )
}

export function OnlineSwitch(): ReactNode {
  const { device } = useWorkspace()
  const state = useObservable(device.connection.status)?.state
  const isOn = state !== 'offline'
  return (
    <button
      type="button"
      role="switch"
      className={`switch ${state}`}
      aria-label="Online"
      aria-checked={isOn}
      onClick={() => device.setOnline(!isOn)}
    >
      {state === 'connected' ? 'Online' : isOn ? 'Connecting' : 'Offline'}
      <span className="track" />
    </button>
  )
}

export function ConnectionNote(): ReactNode {
  const { state, error } = useObservable(useWorkspace().device.connection.status) ?? {}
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

export function Problems(): ReactNode {
  const { device, board } = useWorkspace()
  const [message, setMessage] = useState<string>()
  useEffect(() => {
    const subscription = device.problems.subscribe((error) => setMessage(messageOf(error)))
    subscription.add(board.problems.subscribe((error) => setMessage(error.message)))
    return () => subscription.unsubscribe()
  }, [device, board])
  if (message === undefined) return null
  return (
    <div className="toast" role="alert">
      <CircleAlert />
      <p>{message}</p>
      <IconButton icon={X} label="Dismiss" onClick={() => setMessage(undefined)} />
    </div>
  )
}
