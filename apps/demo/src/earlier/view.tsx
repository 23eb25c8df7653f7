import { getBlob } from '@skep/blobs'
import { useApp, useSyncStatus } from '@skep/react'
import { Archive, Download } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { defer } from 'rxjs'
import { ACTIONS } from '../skep/activity.js'
import { formatSize, LARGEST_FILE, saveAs } from '../skep/files.js'
import { fill } from '../skep/fill.js'
import { useAction, useObservable, useThrow } from '../ui/hooks.js'
import { Brand, Failure, Form, IconButton, Loading, When } from '../ui/parts.js'
import { OnlineSwitch } from '../ui/status.js'
import { type Earlier, readWorkspace } from './read.js'
import { findSeat, type Seat, saveSeat } from './seats.js'

/** A workspace of the demo of 0.1.0. All of it can be read, and copied into a space to go on with it. */
export function EarlierWorkspace(props: { hash: string }): ReactNode {
  const { store } = useApp()
  const [hash] = useState(props.hash)
  const { state } = useSyncStatus()
  const isConnected = state === 'connected'
  // The node may have more, so it is read again on connecting.
  const reading = useMemo(
    () =>
      defer(async () => {
        const seat = await findSeat(store, hash)
        return { seat, earlier: await readWorkspace(store, seat) }
      }),
    [store, hash, isConnected],
  )
  const found = useObservable(reading, useThrow())
  if (found === undefined) return <Loading />
  const { seat, earlier } = found
  return (
    <main className="page">
      <header className="row">
        <Brand /> <OnlineSwitch />
      </header>
      <h1>
        <bdi>{seat.title}</bdi>
      </h1>
      <p className="hint">Members: {earlier.members.join(', ')}</p>
      <GoOn seat={seat} earlier={earlier} />
      <Contents earlier={earlier} />
    </main>
  )
}

function GoOn({ seat, earlier }: { seat: Seat; earlier: Earlier }): ReactNode {
  const { account, store } = useApp()
  const copy = useAction(async () => {
    if (!account.name && seat.name) await account.setName(seat.name)
    const space = await account.createSpace({ name: seat.title })
    await fill(space, earlier)
    await saveSeat(store, { ...seat, copy: space.id })
    location.hash = `#space=${space.id}`
  })
  return (
    <Form className="card stack" action={copy.run}>
      <h2>
        <Archive /> Made with an earlier version of this demo
      </h2>
      <p>
        You can read all of it here. To go on editing, copy it into a workspace of your own, and invite the others to
        that. Its old link will not open the copy.
      </p>
      {!earlier.isWhole && (
        <p className="waiting">Some of it is not in this browser. Go online to get the rest first.</p>
      )}
      <div className="row start">
        {seat.copy && (
          <a className="button primary" href={`#space=${seat.copy}`}>
            Open your copy
          </a>
        )}
        <button type="submit" className={`button ${seat.copy ? '' : 'primary'}`} disabled={copy.isRunning}>
          {seat.copy ? 'Copy it again' : 'Copy it and go on'}
        </button>
      </div>
      <Failure error={copy.error} />
    </Form>
  )
}

// biome-ignore-start lint/suspicious/noArrayIndexKey: these lists never change.
function Contents({ earlier: { notes, todos, files, messages, events } }: { earlier: Earlier }): ReactNode {
  return (
    <>
      {notes.map(({ title, text, versions }, i) => (
        <article key={i} className="card stack">
          <h2>{title || 'Untitled'}</h2>
          <p className="prose">{text}</p>
          {versions.map((version, i) => (
            <details key={i}>
              <summary className="hint">Saved version {i + 1}</summary>
              <p className="prose">{`${version.title}\n\n${version.text}`}</p>
            </details>
          ))}
        </article>
      ))}
      <List title="To-dos">
        {todos.map(({ text, done }, i) => (
          <li key={i}>
            <label className="row">
              <input type="checkbox" checked={done} disabled /> <bdi>{text}</bdi>
            </label>
          </li>
        ))}
      </List>
      <List title="Files">
        {files.map((file, i) => (
          <FileRow key={i} {...file} />
        ))}
      </List>
      <List title="Chat">
        {messages.map(({ quoting, text, timestamp }, i) => (
          <li key={i}>
            <p className="grow prose">
              <bdi className="name">{quoting}</bdi> {text}
            </p>
            <When at={timestamp} />
          </li>
        ))}
      </List>
      <List title="Activity">
        {events.map(({ name, action, subject, timestamp }, i) => (
          <li key={i}>
            <p className="grow">
              <bdi className="name">{name}</bdi> {ACTIONS[action]} {subject && <q>{subject.slice(0, 200)}</q>}
            </p>
            <When at={timestamp} />
          </li>
        ))}
      </List>
    </>
  )
}
// biome-ignore-end lint/suspicious/noArrayIndexKey: see above.

function List({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  if (children.length === 0) return null
  return (
    <section className="card" aria-label={title}>
      <h2>{title}</h2>
      <ul className="list">{children}</ul>
    </section>
  )
}

function FileRow({ name, size, reference }: Earlier['files'][number]): ReactNode {
  const { store } = useApp()
  const download = useAction(async () => saveAs(name, await getBlob(store, reference, { maxSize: LARGEST_FILE })))
  return (
    <li>
      <div className="grow">
        <bdi>{name}</bdi> <small>{formatSize(size)}</small>
        <Failure error={download.error} />
      </div>
      <IconButton icon={Download} label={`Download ${name}`} onClick={() => download.run()} />
    </li>
  )
}
