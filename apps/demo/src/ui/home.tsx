import { useApp, useSpaces } from '@skep/react'
import { ArrowRight, CircleUser, CloudOff, EyeOff, GitMerge } from 'lucide-react'
import { type ReactNode, useMemo } from 'react'
import { defer } from 'rxjs'
import { idOf, listSeats } from '../earlier/seats.js'
import { useAction, useObservable } from './hooks.js'
import { Brand, Failure, Form, fieldOf, NameField, TextField } from './parts.js'

const PROMISES = [
  {
    icon: CloudOff,
    title: 'Saved here first',
    text: 'Every edit goes to a store in this browser. Nothing waits for a server.',
  },
  {
    icon: GitMerge,
    title: 'Merged, not overwritten',
    text: 'Each device signs its own changes, and all arrive at the same result.',
  },
  {
    icon: EyeOff,
    title: 'Private from the relay',
    text: 'The node between the devices passes on chunks that it cannot read.',
  },
]

export function Home(): ReactNode {
  const { account, store } = useApp()
  const spaces = useSpaces()
  const seats = useObservable(useMemo(() => defer(() => listSeats(store)), [store])) ?? []
  const create = useAction(async (form: FormData) => {
    await account.setName(fieldOf(form, 'name'))
    const space = await account.createSpace({ name: fieldOf(form, 'title') })
    location.hash = `#space=${space.id}`
  })
  return (
    <main className="home">
      <header className="row">
        <Brand />
        <a className="button quiet" href="#/account">
          <CircleUser /> Your account
        </a>
      </header>
      <div className="hero">
        <div>
          <h1>
            Work together, <em>even when apart.</em>
          </h1>
          <p className="lead">
            Notes, to-dos, chat and files for a small team. It works with no connection, and catches up by itself. There
            is no sign-up, and the app has no back end: it is built from Skep’s packages alone.
          </p>
          <a className="button primary large" href="#/side-by-side">
            Watch two devices merge <ArrowRight />
          </a>
        </div>
        <div className="stack">
          {spaces.length + seats.length > 0 && (
            <nav className="card seats" aria-label="Your workspaces">
              <h2>Your workspaces</h2>
              {spaces.map(({ id, name }) => (
                <a key={id} href={`#space=${id}`}>
                  <bdi className="grow">{name || 'Workspace'}</bdi> <ArrowRight />
                </a>
              ))}
              {seats.map((seat) => (
                <a key={idOf(seat)} href={`#/w/${idOf(seat)}`}>
                  <bdi className="grow">{seat.title}</bdi> <span className="tag">Earlier version</span> <ArrowRight />
                </a>
              ))}
            </nav>
          )}
          <Form className="card stack" action={create.run}>
            <h2>Start a workspace</h2>
            <TextField name="title" label="Workspace name" placeholder="Rooftop hives" />
            <NameField />
            <button type="submit" className="button" disabled={create.isRunning}>
              Create workspace
            </button>
            <Failure error={create.error} />
            <p className="hint">
              To join somebody else’s, open their invite link. Lost your device?{' '}
              <a href="#/recover">Recover your account</a>.
            </p>
          </Form>
        </div>
      </div>
      <ul className="promises">
        {PROMISES.map((promise) => (
          <li key={promise.title}>
            <promise.icon />
            <h2>{promise.title}</h2>
            <p>{promise.text}</p>
          </li>
        ))}
      </ul>
    </main>
  )
}
