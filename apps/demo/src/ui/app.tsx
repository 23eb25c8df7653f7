/** Start reading here. `SkepApp` opens the store, the account and the connection, and the address chooses a page. */
import type { AppConfig } from '@skep/app'
import { SkepApp } from '@skep/react'
import { type ReactNode, useEffect, useState } from 'react'
import { EarlierWorkspace } from '../earlier/view.js'
import { AccountPage } from './account.js'
import { Home } from './home.js'
import { LinkedWorkspace } from './join.js'
import { LinkDevice, Recover } from './new-device.js'
import { Loading, showFailure } from './parts.js'
import { SideBySide } from './side-by-side.js'

export function App({ config }: { config: AppConfig }): ReactNode {
  const [{ hash, visit }, setPlace] = useState({ hash: location.hash, visit: 0 })
  useEffect(() => {
    const go = (): void => setPlace(({ visit }) => ({ hash: location.hash, visit: visit + 1 }))
    addEventListener('hashchange', go)
    return () => removeEventListener('hashchange', go)
  }, [])

  // These open apps of their own.
  if (hash === '#/side-by-side') return <SideBySide node={config.node} />
  if (hash === '#/recover') return <Recover config={config} />
  if (hash.startsWith('#device=')) return <LinkDevice config={config} invite={hash} />
  return (
    <SkepApp {...config} fallback={<Loading />} renderError={showFailure}>
      <Page key={visit} hash={hash} />
    </SkepApp>
  )
}

function Page({ hash }: { hash: string }): ReactNode {
  if (/^#(space|invite)=/.test(hash)) return <LinkedWorkspace />
  if (/^#\/(w\/|join)/.test(hash)) return <EarlierWorkspace hash={hash} />
  return hash === '#/account' ? <AccountPage /> : <Home />
}
