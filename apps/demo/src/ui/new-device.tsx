/** The two ways for a browser to take on an account that exists. */
import { type AppConfig, openApp } from '@skep/app'
import type { ReactNode } from 'react'
import { type Action, useAction } from './hooks.js'
import { Dialog, Failure, fieldOf } from './parts.js'

export function LinkDevice({ config, invite }: { config: AppConfig; invite: string }): ReactNode {
  const link = useAction(() => adopt({ ...config, deviceInvite: invite }))
  return (
    <Dialog title="Link this device" intro="One account, several devices" action={link.run}>
      <p>It will have your name and all your workspaces. Go on only if this code came from a device of your own.</p>
      <Submit action={link} idle="Link this device" running="Waiting for your other device…" />
    </Dialog>
  )
}

export function Recover({ config }: { config: AppConfig }): ReactNode {
  const recover = useAction((form: FormData) => adopt({ ...config, recoveryPhrase: fieldOf(form, 'phrase') }))
  return (
    <Dialog title="Recover your account" intro="Lost your devices?" action={recover.run}>
      <label className="field">
        Recovery phrase
        <textarea name="phrase" rows={3} required autoCapitalize="none" autoComplete="off" spellCheck={false} />
      </label>
      <Submit action={recover} idle="Recover" running="Asking the node…" />
      <p className="hint">
        Your workspaces come back from the node. Afterwards, unlink the devices that you have lost.
      </p>
    </Dialog>
  )
}

function Submit({
  action,
  idle,
  running,
}: {
  action: Omit<Action<[]>, 'run'>
  idle: string
  running: string
}): ReactNode {
  return (
    <>
      <button type="submit" className="button primary" disabled={action.isRunning}>
        {action.isRunning ? running : idle}
      </button>
      <Failure error={action.error} />
    </>
  )
}

async function adopt(config: AppConfig): Promise<void> {
  await (await openApp({ ...config, timeout: 120_000 })).close()
  // This also takes an invite out of the history.
  history.replaceState(null, '', '#/')
  location.reload()
}
