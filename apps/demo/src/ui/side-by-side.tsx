import { toHex } from '@skep/hex'
import { SkepApp } from '@skep/react'
import { useDocument } from '@skep/react/document'
import { useYjs } from '@skep/react/yjs'
import { Check, Laptop, Lock, RotateCcw, Smartphone } from 'lucide-react'
import { type ReactNode, Suspense, useMemo, useState } from 'react'
import { defer, EMPTY, fromEventPattern } from 'rxjs'
import * as Y from 'yjs'
import { BOARD, listItems } from '../skep/board.js'
import { textName } from '../skep/fill.js'
import { forgetPair, openPair, type Pair, type Side, watchTraffic } from '../skep/pair.js'
import { useObservable } from './hooks.js'
import { Brand, Loading, showFailure } from './parts.js'
import { WorkspaceView } from './workspace.js'

const STEPS = ['Switch the phone offline', 'Edit the note on both', 'Switch it back on']

/** The two stay open until the page closes. */
let opening: Promise<Pair> | undefined

export function SideBySide({ node }: { node: string | null }): ReactNode {
  const [failure, setFailure] = useState<unknown>()
  const [isLeaving, setIsLeaving] = useState(false)
  const pair = useObservable(
    useMemo(() => defer(() => (opening ??= openPair(node))), [node]),
    setFailure,
  )
  if (failure) return showFailure(failure, () => location.reload())
  if (pair === undefined || isLeaving) return <Loading />
  const startOver = async (): Promise<void> => {
    if (!confirm('Delete what is on these two devices, and start over?')) return
    setIsLeaving(true)
    await forgetPair(pair).finally(() => location.reload())
  }
  const view = ({ app, space }: Side, label: string): ReactNode => (
    <SkepApp app={app} fallback={<div className="workspace" aria-busy="true" />}>
      <WorkspaceView space={space} label={label} />
    </SkepApp>
  )
  return (
    <main className="side-by-side">
      <header>
        <Brand />
        <Suspense>
          <Guide pair={pair} />
        </Suspense>
        <button type="button" className="button quiet" onClick={startOver}>
          <RotateCcw /> Start over
        </button>
      </header>
      <div className="device laptop">
        <h1>
          <Laptop /> Maya’s laptop <small>owns the workspace</small>
        </h1>
        {view(pair[0], 'Laptop')}
      </div>
      <div className="device phone">
        <h1>
          <Smartphone /> Tom’s phone <small>has its own keys and store</small>
        </h1>
        {view(pair[1], 'Phone')}
      </div>
      <Traffic pair={pair} />
    </main>
  )
}

/** Whether a device is offline, and text that is the same on two devices if their boards and first notes are. */
function useSide({ app, space }: Side): { isOffline: boolean; version: string } {
  const { value, doc: board } = useDocument({ space, ...BOARD })
  const { doc } = useYjs({ space, name: textName(listItems(value.notes, 'notes')[0]?.id ?? '') })
  useObservable(
    useMemo(
      () =>
        fromEventPattern(
          (add) => doc.on('update', add),
          (remove) => doc.off('update', remove),
        ),
      [doc],
    ),
  )
  const isOffline = useObservable(app.connection?.status ?? EMPTY)?.state === 'offline'
  return { isOffline, version: `${board.heads.toSorted()}/${toHex(Y.encodeSnapshot(Y.snapshot(doc)))}` }
}

/** Ticks off each step when the devices show that it has happened. */
function Guide({ pair }: { pair: Pair }): ReactNode {
  const [laptop, phone] = [useSide(pair[0]), useSide(pair[1])]
  const isApart = laptop.isOffline || phone.isOffline
  const [ours, theirs] = [laptop.version, phone.version]

  const [progress, setProgress] = useState({ done: 0, ours: '', theirs: '' })
  const { done } = progress
  if (isApart && (done === 0 || done === 3)) setProgress({ done: 1, ours, theirs })
  else if (done === 1 && !isApart) setProgress({ ...progress, done: 0 })
  else if (done === 1 && progress.ours !== ours && progress.theirs !== theirs) setProgress({ ...progress, done: 2 })
  else if (done === 2 && !isApart && ours === theirs) setProgress({ ...progress, done: 3 })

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
