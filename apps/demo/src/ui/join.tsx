import { useApp, useLinkedSpace } from '@skep/react'
import { Hourglass } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from './hooks.js'
import { Dialog, Failure, fieldOf, Loading, NameField, Notice, showFailure } from './parts.js'
import { WorkspaceView } from './workspace.js'

/** The workspace that the address names. An invite is used only once its holder has said so. */
export function LinkedWorkspace(): ReactNode {
  const { account } = useApp()
  const [isInvited] = useState(location.hash.startsWith('#invite='))
  const [hasAgreed, setHasAgreed] = useState(false)
  const agree = useAction(async (form: FormData) => {
    await account.setName(fieldOf(form, 'name'))
    setHasAgreed(true)
  })
  if (hasAgreed || !isInvited) return <Opened isInvited={isInvited} />
  return (
    <Dialog title="Join a workspace" intro="You are invited" action={agree.run}>
      <NameField />
      <button type="submit" className="button primary">
        Join
      </button>
      <Failure error={agree.error} />
      <p className="hint">There is no sign-up. This browser has made you an account, which stays on your devices.</p>
    </Dialog>
  )
}

function Opened({ isInvited }: { isInvited: boolean }): ReactNode {
  const opening = useLinkedSpace({ name: 'Workspace', suspense: false })
  if (opening.status === 'failed') return showFailure(opening.error, opening.retry)
  if (opening.status === 'ready') {
    return (
      <main className="alone">
        <WorkspaceView space={opening.data} />
      </main>
    )
  }
  if (!isInvited) return <Loading />
  return (
    <main className="centered" role="status">
      <Notice icon={Hourglass} title="Waiting to be let in">
        <p>
          The device that made the invite lets you in by itself, as soon as it is online. You can close this page: the
          workspace will appear in your list.
        </p>
      </Notice>
    </main>
  )
}
