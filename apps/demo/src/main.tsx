import '@fontsource-variable/fraunces/wght.css'
import '@fontsource-variable/inter/wght.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/pages.css'
import './styles/workspace.css'
import './styles/panels.css'
import { createRoot } from 'react-dom/client'
import { App } from './ui/app.js'

createRoot(document.getElementById('root') as HTMLElement).render(<App />)

// Without it the app still works, but needs the web server in order to load.
if (import.meta.env.PROD) navigator.serviceWorker?.register('service-worker.js').catch(console.warn)
