import '@fontsource-variable/fraunces/wght.css'
import '@fontsource-variable/inter/wght.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/pages.css'
import './styles/workspace.css'
import './styles/panels.css'
import './styles/editor.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { loadConfig } from './skep/config.js'
import { App } from './ui/app.js'
import { showFailure } from './ui/parts.js'

const root = createRoot(document.getElementById('root') as HTMLElement)
loadConfig().then(
  (config) =>
    root.render(
      <StrictMode>
        <App config={config} />
      </StrictMode>,
    ),
  (error) => root.render(showFailure(error, () => location.reload())),
)

// Without it the app still works, but needs the web server in order to load.
if (import.meta.env.PROD) navigator.serviceWorker?.register('service-worker.js').catch(console.warn)
