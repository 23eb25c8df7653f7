import { toHex } from '@skep/hex'
import { Check, Laptop, Lock, RotateCcw, Smartphone } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { forgetPair, type Pair, watchTraffic } from '../skep/pair.js'
import { useLive, useObservable } from './hooks.js'
import { Brand } from './parts.js'
import { WorkspaceView } from './workspace.js'

const STEPS = ['Switch the phone offline', 'Edit the note on both', 'Switch it back on']

export function SideBySide({ pair }: { pair: Pair }): ReactNode {
  const [laptop, phone] = pair
  const startOver = async (): Promise<void> => {
    if (!confirm('Delete what is on these two devices, and start over?')) return
    await forgetPair(pair).finally(() => location.reload())
  }
  return (
    <main className="side-by-side">
      <header>
        <Brand />
        <Guide pair={pair} />
        <button type="button" className="button quiet" onClick={startOver}>
          <RotateCcw /> Start over
        </button>
      </header>
      <div className="device laptop">
        <h1>
          <Laptop /> Laptop <small>owns the workspace</small>
        </h1>
        <WorkspaceView workspace={laptop} />
      </div>
      <div className="device phone">
        <h1>
          <Smartphone /> Phone <small>has its own key and store</small>
        </h1>
        <WorkspaceView workspace={phone} />
      </div>
      <Traffic pair={pair} />
    </main>
  )
}

/** Ticks off each step when the devices show that it has happened. */
function Guide({ pair: [laptop, phone] }: { pair: Pair }): ReactNode {
  const states = [useObservable(laptop.device.connection.status), useObservable(phone.device.connection.status)]
  useLive(laptop.board)
  useLive(phone.board)
  const isApart = states.some((status) => status?.state === 'offline')
  const [ours, theirs] = [laptop.board.heads, phone.board.heads]
  const isSame = `${ours.toSorted()}` === `${theirs.toSorted()}`

  const [progress, setProgress] = useState({ done: 0, ours: '', theirs: '' })
  const { done } = progress
  if (isApart && (done === 0 || done === 3)) setProgress({ done: 1, ours: `${ours}`, theirs: `${theirs}` })
  else if (done === 1 && !isApart) setProgress({ ...progress, done: 0 })
  else if (done === 1 && progress.ours !== `${ours}` && progress.theirs !== `${theirs}`)
    setProgress({ ...progress, done: 2 })
  else if (done === 2 && !isApart && isSame) setProgress({ ...progress, done: 3 })

  return (
    <ol className="guide" aria-label="Try this" aria-live="polite">
      {STEPS.map((step, i) => (
        <li key={step} className={i < done ? 'done' : undefined} aria-current={i === done ? 'step' : undefined}>
          <span>{i < done ? <Check /> : i + 1}</span>
          {i === 2 && done === 3 ? 'Merged, with both edits kept' : step}
        </li>
      ))}
    </ol>
  )
}

function Traffic({ pair }: { pair: Pair }): ReactNode {
  const chunk = useObservable(useMemo(() => watchTraffic(pair), [pair]))
  return (
    <footer className="traffic">
      <Lock /> <strong>What the node is sent</strong>
      <code>
        {chunk ? toHex(chunk.data.subarray(-96)).replace(/.{8}/g, '$& ') : 'Make an edit to see its encrypted chunk.'}
      </code>
    </footer>
  )
}
