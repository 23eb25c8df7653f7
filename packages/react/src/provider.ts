import { type App, type AppConfig, type State, watchApp } from '@skep/app'
import { messageOf, SkepError } from '@skep/errors'
import { refuseOptions } from '@skep/errors/internal'
import { Component, createContext, createElement, type ReactNode, Suspense, useContext } from 'react'
import { useHash } from './hash.js'
import { noteFailure, retry } from './suspense.js'
import { useLive } from './use-live.js'

/** What to open, or else an `app` that is open already, and what to show meanwhile. */
export type SkepAppProps = (AppConfig | { app: App }) & {
  children?: ReactNode
  /** Shown while the app opens, while a hook below it loads, and on a server. */
  fallback?: ReactNode
  /** Shown if opening fails, or anything below throws. By default it is the message, with a button to try again. */
  renderError?(error: Error, retry: () => void): ReactNode
}

const AppContext = /* @__PURE__ */ createContext<App | undefined>(undefined)

/**
 * Opens the store, the account and the connection for the hooks below it, and closes them after it has gone. It is also
 * their Suspense boundary and their error boundary. On a server it opens nothing, and renders `fallback`.
 *
 * @example
 * ```tsx
 * createRoot(element).render(
 *   <SkepApp node="ws://127.0.0.1:30400" fallback="Opening…">
 *     <Notes />
 *   </SkepApp>,
 * )
 * ```
 */
export function SkepApp({ fallback, renderError = showError, ...props }: SkepAppProps): ReactNode {
  // Another link is another attempt, also after a failure and for children that are still waiting.
  const place = useHash()
  const opened = createElement(Opened, { ...props, fallback })
  return createElement(Boundary, { renderError, place }, createElement(Suspense, { fallback }, opened))
}

/** The store, the account and the connection of the nearest {@link SkepApp}. */
export function useApp(): App {
  const app = useContext(AppContext)
  if (app !== undefined) return app
  throw new SkepError('INVALID_ARGUMENT', 'This hook was called outside a SkepApp.', {
    fix: 'Put <SkepApp node="…"> around the component.',
  })
}

function Opened({ children, fallback, ...config }: SkepAppProps): ReactNode {
  const given = 'app' in config ? config.app : undefined
  if (given)
    refuseOptions(config, ['node', 'name', 'store', 'deviceInvite', 'recoveryPhrase'], 'The app is open already.')
  const state = useLive(given ? undefined : watchApp(config as AppConfig), { suspense: false }) as State<App>
  if (state.status === 'failed') throw noteFailure(state)
  const app = given ?? state.data
  return app ? createElement(AppContext, { value: app }, children) : fallback
}

interface BoundaryProps {
  renderError: NonNullable<SkepAppProps['renderError']>
  place: string
  children?: ReactNode
}

class Boundary extends Component<BoundaryProps, { error?: Error }> {
  override state: { error?: Error } = {}

  static getDerivedStateFromError(error: unknown): { error: Error } {
    return { error: error instanceof Error ? error : new Error(messageOf(error), { cause: error }) }
  }

  override componentDidUpdate({ place }: BoundaryProps, { error }: { error?: Error }): void {
    if (error && place !== this.props.place) this.setState({ error: undefined })
  }

  override render(): ReactNode {
    const { error } = this.state
    if (error === undefined) return this.props.children
    return this.props.renderError(error, () => {
      retry(error)
      this.setState({ error: undefined })
    })
  }
}

function showError({ message }: Error, retry: () => void): ReactNode {
  const button = createElement('button', { type: 'button', onClick: retry }, 'Try again')
  return createElement('p', { role: 'alert' }, message, ' ', button)
}
