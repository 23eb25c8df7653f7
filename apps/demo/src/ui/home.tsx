import { ArrowRight, CloudOff, EyeOff, GitMerge } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Device } from '../skep/device.js'
import { type Invite, idOf, type Seat, saveSeat } from '../skep/invite.js'
import { LONGEST_NAME } from '../skep/shapes.js'
import { createWorkspace } from '../skep/workspace.js'
import { Brand, fieldOf } from './parts.js'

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

export function Home({ device, seats }: { device: Device; seats: Seat[] }): ReactNode {
  const create = async (form: FormData): Promise<void> => {
    const seat = await createWorkspace(device, fieldOf(form, 'title'), fieldOf(form, 'name'))
    location.hash = `#/w/${idOf(seat)}`
  }
  return (
    <main className="home">
      <Brand />
      <div className="hero">
        <div>
          <h1>
            Work together, <em>even when apart.</em>
          </h1>
          <p className="lead">
            Notes, to-dos, chat and files for a small team. It works with no connection, and catches up by itself. There
            are no accounts, and the app has no back end: it is built from Skep’s packages alone.
          </p>
          <a className="button primary large" href="#/side-by-side">
            Watch two devices merge <ArrowRight />
          </a>
        </div>
        <div className="stack">
          {seats.length > 0 && (
            <nav className="card seats" aria-label="Your workspaces">
              <h2>Your workspaces</h2>
              {seats.map((seat) => (
                <a key={idOf(seat)} href={`#/w/${idOf(seat)}`}>
                  <bdi>{seat.title}</bdi> <ArrowRight />
                </a>
              ))}
            </nav>
          )}
          <form className="card stack" action={create}>
            <h2>Start a workspace</h2>
            <TextField name="title" label="Workspace name" placeholder="Rooftop hives" />
            <TextField name="name" label="Your name" placeholder="What the others will see" />
            <button type="submit" className="button">
              Create workspace
            </button>
            <p className="hint">To join somebody else’s, open their invite link.</p>
          </form>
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

export function Join({ device, invite }: { device: Device; invite: Invite }): ReactNode {
  const join = async (form: FormData): Promise<void> => {
    await saveSeat(device, { ...invite, name: fieldOf(form, 'name') })
    // This also takes the secret out of the address bar.
    location.replace(`#/w/${idOf(invite)}`)
  }
  return (
    <main className="centered">
      <Brand />
      <form className="card stack join" action={join}>
        <p className="hint">You are invited to</p>
        <h1>
          <bdi>{invite.title}</bdi>
        </h1>
        <TextField name="name" label="Your name" placeholder="What the others will see" />
        <button type="submit" className="button primary">
          Ask to join
        </button>
        <p className="hint">There is no account. This browser has made a key, which the owner will admit.</p>
      </form>
    </main>
  )
}

function TextField({ label, ...props }: { name: string; label: string; placeholder: string }): ReactNode {
  return (
    <label className="field">
      {label}
      <input {...props} required pattern=".*\S.*" maxLength={LONGEST_NAME} autoComplete="off" />
    </label>
  )
}
