import { Check, Copy, UserPlus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { inviteLink } from '../skep/invite.js'
import { useAttempt, useLive, useWorkspace } from './hooks.js'
import { Avatar, fingerprint, Name } from './parts.js'

export function PeoplePanel(): ReactNode {
  const { seat, device, members } = useWorkspace()
  const attempt = useAttempt()
  const [isCopied, setIsCopied] = useState(false)
  const link = inviteLink(seat)
  const copy = (): Promise<void> => navigator.clipboard.writeText(link).then(() => setIsCopied(true))
  return (
    <section className="panel" aria-label="People">
      <h3>People</h3>
      <ul className="list">
        {useLive(members).map(({ address }) => (
          <li key={address}>
            <Avatar of={address} />
            <div className="grow">
              <Name of={address} />
              <small>
                <code>{fingerprint(address)}</code>
              </small>
            </div>
            {address === seat.owner && <span className="tag">Owner</span>}
            {address === device.signer.address && <span className="tag">This device</span>}
          </li>
        ))}
      </ul>
      <div className="card stack">
        <h3>Invite somebody</h3>
        <div className="row">
          <input
            className="grow"
            aria-label="Invite link"
            readOnly
            value={link}
            onFocus={({ target }) => target.select()}
          />
          <button
            type="button"
            className="button primary"
            onClick={() => attempt(copy)}
            onBlur={() => setIsCopied(false)}
          >
            {isCopied ? <Check /> : <Copy />} {isCopied ? 'Copied' : 'Copy'}
          </button>
        </div>
        <p className="hint">
          Whoever has this link can decrypt the workspace, so send it privately. To write, they must be admitted by the
          owner. To try it yourself, open it in a private window.
        </p>
      </div>
    </section>
  )
}

/** Shown to the owner, on whichever tab. */
export function Requests(): ReactNode {
  const { requests, admit, ignore } = useWorkspace()
  const attempt = useAttempt()
  return (
    <div className="requests" aria-live="polite">
      {useLive(requests).map((request) => (
        <div key={request.address} className="banner request">
          <UserPlus />
          <p className="grow">
            <bdi className="name">{request.name}</bdi> asks to join, with the key{' '}
            <code>{fingerprint(request.address)}</code>
          </p>
          <button type="button" className="button small quiet" onClick={() => attempt(() => ignore(request))}>
            Ignore
          </button>
          <button type="button" className="button small primary" onClick={() => attempt(() => admit(request))}>
            Admit
          </button>
        </div>
      ))}
    </div>
  )
}
