import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { useLive, useWorkspace } from './hooks.js'

/** Enough of an address for two people to compare by eye. */
export function fingerprint(address: string): string {
  return address.slice(2, 18).replace(/.{4}(?!$)/g, '$& ')
}

const HUES = [165, 205, 250, 295, 345]

function useName(address: string | undefined): string {
  const member = useLive(useWorkspace().members).find((other) => other.address === address)
  return member?.name?.trim() || address?.slice(0, 8) || 'Someone'
}

export function Name({ of }: { of: string | undefined }): ReactNode {
  return (
    <bdi className="name" title={of}>
      {useName(of)}
    </bdi>
  )
}

export function Avatar({ of }: { of: string }): ReactNode {
  const { owner } = useWorkspace().seat
  const hue = of === owner ? 75 : HUES[Number.parseInt(of.slice(-4), 16) % HUES.length]
  return (
    <span className="avatar" style={{ '--hue': hue } as React.CSSProperties} aria-hidden="true">
      {Array.from(useName(of))[0]?.toUpperCase()}
    </span>
  )
}

export function When({ at }: { at: number }): ReactNode {
  const date = new Date(at)
  // A time is its author's word, and can be any number.
  if (Number.isNaN(date.getTime())) return null
  const isToday = date.toDateString() === new Date().toDateString()
  const text = date.toLocaleString([], { timeStyle: 'short', dateStyle: isToday ? undefined : 'medium' })
  return <time dateTime={date.toISOString()}>{text}</time>
}

interface IconButtonProps extends React.ComponentProps<'button'> {
  icon: LucideIcon
  label: string
}

export function IconButton({ icon: Icon, label, className = '', ...props }: IconButtonProps): ReactNode {
  return (
    <button type="button" className={`icon-button ${className}`} aria-label={label} title={label} {...props}>
      <Icon />
    </button>
  )
}

export function Notice(props: { icon: LucideIcon; title: string; children: ReactNode }): ReactNode {
  return (
    <div className="notice">
      <props.icon />
      <h2>{props.title}</h2>
      {props.children}
    </div>
  )
}

export function Brand(): ReactNode {
  return (
    <a className="brand" href="#/">
      <img src="icon.svg" alt="" /> Skep
    </a>
  )
}

export function Loading(): ReactNode {
  return (
    <main className="centered loading" aria-busy="true">
      <img src="icon.svg" alt="" />
      <p>Opening…</p>
    </main>
  )
}

/** The text of a form's field. */
export function fieldOf(form: FormData, name: string): string {
  return String(form.get(name) ?? '').trim()
}
