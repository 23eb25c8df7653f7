/** All that the demo knows of membership: it calls the space, which sees to the keys. */
import { inviteLink, type Member, useMembers } from '@skep/react'
import { UserMinus, UserPlus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAttempt, useWorkspace } from './hooks.js'
import { Avatar, fingerprint, Name, nameOf } from './names.js'
import { IconButton } from './parts.js'
import { SharedLink } from './shared-link.js'

const ROLES = { owner: 'Owner', admin: 'Admin', writer: 'Can edit', reader: 'Can read' }
type Role = Exclude<Member['role'], 'owner'>

/** The roles that each role can give and take away. */
const MANAGED: Partial<Record<Member['role'], Role[]>> = {
  owner: ['writer', 'reader', 'admin'],
  admin: ['writer', 'reader'],
}

export function PeoplePanel(): ReactNode {
  const { space } = useWorkspace()
  const members = useMembers(space)
  const managed = (space.role && MANAGED[space.role]) ?? []
  return (
    <section className="panel" aria-label="People">
      <h3>People</h3>
      <ul className="list">
        {members.map((member) => (
          <Person key={member.id} member={member} managed={managed} />
        ))}
      </ul>
      {managed.length > 0 ? <Invite /> : <p className="hint">The owner and admins invite and remove people.</p>}
    </section>
  )
}

function Person({ member, managed }: { member: Member; managed: Role[] }): ReactNode {
  const { space, record } = useWorkspace()
  const attempt = useAttempt()
  const { id, role, devices } = member
  const name = nameOf(id, [member])
  const remove = async (): Promise<void> => {
    if (!confirm(`Remove ${name}? They keep what they have read, and get nothing that is written afterwards.`)) return
    await space.removeMember(id)
    record('expelled', name)
  }
  return (
    <li>
      <Avatar of={id} />
      <div className="grow">
        <Name of={id} /> {id === space.member && <span className="hint">(you)</span>}
        <small>
          <code>{fingerprint(id)}</code> {devices.length > 1 && `· ${devices.length} devices`}
        </small>
      </div>
      {managed.includes(role as Role) ? (
        <>
          <RoleChoice
            label={`Role of ${name}`}
            roles={managed}
            role={role as Role}
            onChange={(role) => attempt(() => space.setRole(id, role))}
          />
          <IconButton icon={UserMinus} label={`Remove ${name}`} onClick={() => attempt(remove)} />
        </>
      ) : (
        <span className="tag">{ROLES[role]}</span>
      )}
    </li>
  )
}

function Invite(): ReactNode {
  const { space } = useWorkspace()
  const attempt = useAttempt()
  const [role, setRole] = useState<Role>('writer')
  const [link, setLink] = useState<string>()
  const cancel = async (link: string): Promise<void> => {
    await space.cancelInvite(link)
    setLink(undefined)
  }
  return (
    <div className="card stack">
      <h3>Invite somebody</h3>
      <div className="row start">
        <RoleChoice label="Role of the newcomer" roles={['writer', 'reader']} role={role} onChange={setRole} />
        <button
          type="button"
          className="button"
          onClick={() => attempt(async () => setLink(await inviteLink(space, { role })))}
        >
          <UserPlus /> New invite
        </button>
        {link && (
          <button type="button" className="button quiet" onClick={() => attempt(() => cancel(link))}>
            Cancel it
          </button>
        )}
      </div>
      {link && (
        <SharedLink key={link} label="Invite link" link={link}>
          It lets in one person within a week, so send it privately. This device lets them in when it is next online.
        </SharedLink>
      )}
    </div>
  )
}

function RoleChoice(props: { label: string; roles: Role[]; role: Role; onChange(role: Role): void }): ReactNode {
  return (
    <select aria-label={props.label} value={props.role} onChange={({ target }) => props.onChange(target.value as Role)}>
      {props.roles.map((role) => (
        <option key={role} value={role}>
          {ROLES[role]}
        </option>
      ))}
    </select>
  )
}
