import { isUnavailable } from '@skep/store'
import { ArrowUp, MessageCircle } from 'lucide-react'
import { type ReactNode, type SubmitEvent, useCallback, useEffect, useRef, useState } from 'react'
import { LONGEST_MESSAGE } from '../skep/chat.js'
import { useAttempt, useLive, useObservable, useWorkspace } from './hooks.js'
import { Avatar, IconButton, Name, Notice, When } from './parts.js'

/** Messages from one author that are this close together share a heading. */
const RUN = 5 * 60_000

export function ChatPanel({ hidden }: { hidden: boolean }): ReactNode {
  const { chat, device } = useWorkspace()
  const attempt = useAttempt()
  const page = useLive(chat.page)
  const isSent = useObservable(chat.isSent)
  const [draft, setDraft] = useState('')
  const scroller = useRef<HTMLDivElement>(null)
  const messages = page?.messages ?? []
  const myLast = messages.findLast(({ author }) => author === device.signer.address)

  const send = (event: SubmitEvent): void => {
    event.preventDefault()
    const text = draft.trim()
    if (text === '') return
    setDraft('')
    scroller.current?.scrollTo({ top: 0 })
    void attempt(() =>
      chat.post(text).catch((error) => {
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
        {messages.length === 0 && !page?.hasOlder && (
          <Notice icon={MessageCircle} title={page ? 'No messages yet' : 'Fetching messages…'}>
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
                <p className="prose" dir="auto">
                  {data.text.slice(0, LONGEST_MESSAGE)}
                </p>
                {message === myLast && (
                  <small className={isSent ? '' : 'waiting'}>{isSent ? 'Sent' : 'Not sent yet'}</small>
                )}
              </li>
            )
          })}
        </ol>
        {page?.hasOlder && <Older />}
      </div>
      <form onSubmit={send}>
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
  const { chat, device } = useWorkspace()
  const button = useRef<HTMLButtonElement>(null)
  const [state, setState] = useState<'idle' | 'loading' | 'failed'>('idle')

  const load = useCallback(() => {
    setState('loading')
    chat.loadOlder().then(
      () => setState('idle'),
      (error) => {
        setState('failed')
        if (!isUnavailable(error)) device.problems.next(error)
      },
    )
  }, [chat, device])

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
