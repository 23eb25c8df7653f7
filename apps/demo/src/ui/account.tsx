import { type Device, useApp, useDevices } from '@skep/react'
import { KeyRound, MonitorSmartphone, QrCode as QrIcon } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from './hooks.js'
import { Brand, Failure, Form, fieldOf, NameField, When } from './parts.js'
import { SharedLink } from './shared-link.js'

export function AccountPage(): ReactNode {
  const { account } = useApp()
  const rename = useAction((form: FormData) => account.setName(fieldOf(form, 'name')))
  return (
    <main className="page">
      <Brand />
      <h1>Your account</h1>
      <Form className="card stack" action={rename.run}>
        <div className="row end">
          <NameField />
          <button type="submit" className="button">
            Save
          </button>
        </div>
        <Failure error={rename.error} />
      </Form>
      <Devices />
      <Phrase />
    </main>
  )
}

function Devices(): ReactNode {
  const { account } = useApp()
  const devices = useDevices()
  const [offer, setOffer] = useState<{ link: string; devices: number }>()
  const invite = useAction(async () => {
    const link = new URL(`#device=${await account.createDeviceInvite()}`, location.href).href
    setOffer({ link, devices: devices.length })
  })
  return (
    <section className="card stack" aria-label="Devices">
      <h2>
        <MonitorSmartphone /> Devices
      </h2>
      <ul className="list" aria-live="polite">
        {devices.map((device) => (
          <DeviceRow key={device.id} device={device} />
        ))}
      </ul>
      {offer?.devices === devices.length ? (
        <SharedLink label="Device link" link={offer.link}>
          Scan this with your phone’s camera, and keep this page open. It works once. Whoever uses it becomes you, so
          show it to nobody else.
        </SharedLink>
      ) : (
        <button type="button" className="button primary" onClick={() => invite.run()}>
          <QrIcon /> Link a phone
        </button>
      )}
      <Failure error={invite.error} />
    </section>
  )
}

function DeviceRow({ device: { id, name, isThis, linkedAt, linkedBy } }: { device: Device }): ReactNode {
  const { account } = useApp()
  const unlink = useAction(async () => {
    if (!confirm(`Unlink “${name}”? It keeps what it has read, and gets nothing more.`)) return
    // A device can unlink those that it has linked. Any other takes the phrase.
    const recoveryPhrase = linkedBy === account.device ? undefined : prompt('Type your recovery phrase to unlink it.')
    if (recoveryPhrase !== null) await account.unlinkDevice(id, { recoveryPhrase })
  })
  return (
    <li>
      <div className="grow">
        <bdi className="name">{name}</bdi>
        <small>
          Linked <When at={linkedAt} />
        </small>
        <Failure error={unlink.error} />
      </div>
      {isThis ? (
        <span className="tag">This device</span>
      ) : (
        <button type="button" className="button small" aria-label={`Unlink ${name}`} onClick={() => unlink.run()}>
          Unlink
        </button>
      )}
    </li>
  )
}

function Phrase(): ReactNode {
  const { account } = useApp()
  const [isShown, setIsShown] = useState(false)
  const forget = useAction(async () => {
    if (confirm('Remove the phrase from this browser? It cannot be shown again.')) await account.forgetRecoveryPhrase()
  })
  const phrase = account.recoveryPhrase
  return (
    <section className="card stack" aria-label="Recovery">
      <h2>
        <KeyRound /> Recovery phrase
      </h2>
      <p>
        If you lose every device, these words bring back your account and your workspaces. Anybody who has them can do
        the same. {phrase ? 'Write them down, and keep them somewhere safe.' : 'This browser does not keep them.'}
      </p>
      {phrase && isShown && (
        <ol className="phrase" aria-label="Recovery phrase">
          {phrase.split(' ').map((word, i) => (
            <li key={`${i}/${word}`}>{word}</li>
          ))}
        </ol>
      )}
      {phrase && (
        <button type="button" className="button" onClick={() => (isShown ? forget.run() : setIsShown(true))}>
          {isShown ? 'I have written it down' : 'Show the phrase'}
        </button>
      )}
      <Failure error={forget.error} />
    </section>
  )
}
