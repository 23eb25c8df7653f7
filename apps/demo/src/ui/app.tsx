import { messageOf, SkepError } from '@skep/errors'
import { CircleAlert } from 'lucide-react'
import { Component, type ReactNode, Suspense, use, useEffect, useState } from 'react'
import { idOf, listSeats, parseInvite } from '../skep/invite.js'
import { Home, Join } from './home.js'
import { Loading, Notice } from './parts.js'
import { thePair, thisDevice, workspaceAt } from './session.js'
import { SideBySide } from './side-by-side.js'
import { WorkspaceView } from './workspace.js'

/** Opens what the address names, and resolves to its view. */
async function route(hash: string): Promise<ReactNode> {
  if (hash === '#/side-by-side') return <SideBySide pair={await thePair()} />
  const device = await thisDevice()
  const seats = await listSeats(device)
  const seatWith = (id: string) => seats.find((seat) => idOf(seat) === id)

  if (hash.startsWith('#/join')) {
    const invite = parseInvite(hash.slice('#/join?'.length))
    if (!seatWith(idOf(invite))) return <Join device={device} invite={invite} />
    location.replace(`#/w/${idOf(invite)}`)
    return <Loading />
  }
  if (!hash.startsWith('#/w/')) return <Home device={device} seats={seats} />

  const seat = seatWith(hash.slice('#/w/'.length))
  if (seat === undefined) {
    throw new SkepError('NOT_FOUND', 'This browser has not joined that workspace.', {
      fix: 'Ask a member for the invite link, which is under People.',
    })
  }
  return (
    <main className="alone">
      <WorkspaceView workspace={await workspaceAt(seat)} />
    </main>
  )
}

const locate = () => ({ hash: location.hash, view: route(location.hash) })

export function App(): ReactNode {
  const [{ hash, view }, setPlace] = useState(locate)
  useEffect(() => {
    const go = (): void => setPlace(locate())
    addEventListener('hashchange', go)
    return () => removeEventListener('hashchange', go)
  }, [])
  return (
    <Failsafe key={hash}>
      <Suspense fallback={<Loading />}>
        <Awaited view={view} />
      </Suspense>
    </Failsafe>
  )
}

function Awaited({ view }: { view: Promise<ReactNode> }): ReactNode {
  return use(view)
}

class Failsafe extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {}

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) }
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children
    return (
      <main className="centered" role="alert">
        <Notice icon={CircleAlert} title="That did not open">
          <p>{this.state.message}</p>
          <div className="row">
            <a className="button primary" href="./">
              Go to the start
            </a>
            <button type="button" className="button" onClick={() => location.reload()}>
              Try again
            </button>
          </div>
        </Notice>
      </main>
    )
  }
}
