import { Check, Copy } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { encode } from 'uqr'
import { useAction } from './hooks.js'
import { Failure } from './parts.js'

/** A link to pass on, as text to copy and as a QR code. */
export function SharedLink({ label, link, children }: { label: string; link: string; children: ReactNode }): ReactNode {
  const [isCopied, setIsCopied] = useState(false)
  const copy = useAction(async () => {
    await navigator.clipboard.writeText(link)
    setIsCopied(true)
  })
  const isLocal = ['127.0.0.1', 'localhost', '[::1]'].includes(location.hostname)
  return (
    <div className="shared-link">
      <QrCode text={link} label={`${label} as a QR code`} />
      <div className="stack">
        <div className="row">
          <input
            className="grow"
            aria-label={label}
            readOnly
            // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that asked for it.
            autoFocus
            value={link}
            onFocus={({ target }) => target.select()}
          />
          <button type="button" className="button primary" onClick={() => copy.run()} onBlur={() => setIsCopied(false)}>
            {isCopied ? <Check /> : <Copy />} {isCopied ? 'Copied' : 'Copy'}
          </button>
        </div>
        <p className="hint">{children}</p>
        {isLocal && <p className="hint">Only this computer can reach this address, so try it in a private window.</p>}
        <Failure error={copy.error} />
      </div>
    </div>
  )
}

function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const { size, data } = useMemo(() => encode(text, { border: 4 }), [text])
  const path = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('')
  return (
    <svg className="qr" role="img" aria-label={label} viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges">
      <path d={path} />
    </svg>
  )
}
