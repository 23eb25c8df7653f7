import { useChannel } from '@skep/react/channel'
import { isUnavailable } from '@skep/store'
import { ArrowUp, MessageCircle } from 'lucide-react'
import { type ReactNode, type SubmitEvent, useCallback, useEffect, useRef, useState } from 'react'
import { CHAT, isMessage, LONGEST_MESSAGE } from '../skep/chat.js'
import { LONGEST_NAME } from '../skep/shapes.js'
import { useAttempt, useWorkspace } from './hooks.js'
import { Avatar, Name } from './names.js'
import { IconButton, Notice, When } from './parts.js'

/** Messages from one author that are this close together share a heading. */
const RUN = 5 * 60_000

export function ChatPanel({ hidden }: { hidden: boolean }): ReactNode {
  const { space } = useWorkspace()
  const attempt = useAttempt()
  const { entries, hasOlder, caughtUp, sent, writable, append } = useChannel({ space, ...CHAT })
  const [draft, setDraft] = useState('')
  const scroller = useRef<HTMLDivElement>(null)
  const messages = entries.filter(isMessage)
  const myLast = messages.findLast(({ author }) => author === space.member)

  const send = (event: SubmitEvent): void => {
    event.preventDefault()
    const text = draft.trim()
    if (text === '') return
    setDraft('')
    scroller.current?.scrollTo({ top: 0 })
    void attempt(() =>
      append({ text }).catch((error) => {
        setDraft((typed) => typed || text)
        throw error
      }),
    )
  }
  return (
    <section className="chat" aria-label="Chat" hidden={hidden}>
      <h3>Chat</h3>
      {/* A reversed column keeps its place at the bottom, also when older messages are added above. */}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it. */}
      <div ref={scroller} className="scroller" role="log" aria-label="Messages" tabIndex={0}>
        {messages.length === 0 && !hasOlder && (
          <Notice icon={MessageCircle} title={caughtUp ? 'No messages yet' : 'No messages on this device'}>
            <p>What you write offline is delivered later, in its place.</p>
          </Notice>
        )}
        <ol>
          {messages.map((message, i) => {
            const { id, author, timestamp, data } = message
            const previous = messages[i - 1]
            const startsRun = previous?.author !== author || timestamp - previous.timestamp > RUN
            return (
              <li key={id} className={startsRun ? 'starts-run' : undefined}>
                {startsRun && (
                  <header>
                    <Avatar of={author} /> <Name of={author} /> <When at={timestamp} />
                  </header>
                )}
                {typeof data.quoting === 'string' && (
                  <small>
                    Copied from <bdi>{data.quoting.slice(0, LONGEST_NAME)}</bdi>
                  </small>
                )}
                <p className="prose" dir="auto">
                  {data.text.slice(0, LONGEST_MESSAGE)}
                </p>
                {message === myLast && (
                  <small className={sent ? '' : 'waiting'}>{sent ? 'Sent' : 'Not sent yet'}</small>
                )}
              </li>
            )
          })}
        </ol>
        {hasOlder && <Older />}
      </div>
      <form onSubmit={send} hidden={!writable}>
        <input
          aria-label="Message"
          placeholder="Write a message"
          value={draft}
          maxLength={LONGEST_MESSAGE}
          autoComplete="off"
          onChange={(event) => setDraft(event.target.value)}
        />
        <IconButton type="submit" icon={ArrowUp} label="Send" className="primary" />
      </form>
    </section>
  )
}

/** Loads the page above when it is scrolled into view, or pressed. */
function Older(): ReactNode {
  const { space, report } = useWorkspace()
  const { loadOlder } = useChannel({ space, ...CHAT })
  const button = useRef<HTMLButtonElement>(null)
  const [state, setState] = useState<'idle' | 'loading' | 'failed'>('idle')

  const load = useCallback(() => {
    setState('loading')
    loadOlder().then(
      () => setState('idle'),
      (error) => {
        setState('failed')
        if (!isUnavailable(error)) report(error)
      },
    )
  }, [loadOlder, report])

  useEffect(() => {
    if (state !== 'idle' || button.current === null) return
    const observer = new IntersectionObserver((seen) => seen.at(-1)?.isIntersecting && load())
    observer.observe(button.current)
    return () => observer.disconnect()
  }, [state, load])

  const text = { idle: 'Older messages', loading: 'Loading…', failed: 'Older messages need the node. Try again' }[state]
  return (
    <button ref={button} type="button" className="button quiet older" disabled={state === 'loading'} onClick={load}>
      {text}
    </button>
  )
}
