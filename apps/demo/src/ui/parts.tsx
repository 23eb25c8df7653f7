import { messageOf } from '@skep/errors'
import { useApp } from '@skep/react'
import { CircleAlert, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { LONGEST_NAME } from '../skep/shapes.js'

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

/** Unlike a form with React's own `action`, it keeps what was typed, so that a mistake can be mended. */
export function Form({
  action,
  ...props
}: {
  action(form: FormData): void
  className: string
  children: ReactNode
}): ReactNode {
  const submit = (event: React.SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault()
    action(new FormData(event.currentTarget))
  }
  return <form {...props} onSubmit={submit} />
}

/** A page that asks one thing. */
export function Dialog(props: {
  title: string
  intro: string
  action(form: FormData): void
  children: ReactNode
}): ReactNode {
  return (
    <main className="centered">
      <Brand />
      <Form className="card stack join" action={props.action}>
        <p className="hint">{props.intro}</p>
        <h1>{props.title}</h1>
        {props.children}
      </Form>
    </main>
  )
}

export function TextField({ label, ...props }: { label: string } & React.ComponentProps<'input'>): ReactNode {
  return (
    <label className="field grow">
      {label}
      <input {...props} required pattern=".*\S.*" maxLength={LONGEST_NAME} autoComplete="off" />
    </label>
  )
}

export function NameField(): ReactNode {
  return (
    <TextField
      name="name"
      label="Your name"
      placeholder="What the others will see"
      defaultValue={useApp().account.name}
    />
  )
}

export function Failure({ error }: { error: unknown }): ReactNode {
  if (error === undefined) return null
  return (
    <p className="failure" role="alert">
      {messageOf(error)}
    </p>
  )
}

export function showFailure(error: unknown, retry: () => void): ReactNode {
  return (
    <main className="centered" role="alert">
      <Notice icon={CircleAlert} title="That did not open">
        <p>{messageOf(error)}</p>
        <div className="row">
          <a className="button primary" href="./">
            Go to the start
          </a>
          <button type="button" className="button" onClick={retry}>
            Try again
          </button>
        </div>
      </Notice>
    </main>
  )
}
