/** How a session begins. */
import { SkepError, type WaitOptions } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import { type Framing, PRIORITY } from './framing.js'
import { decodeEnvelope, decodeHello, encodeEnvelope, encodeHello, type Hello, type Version } from './messages.js'
import { type Session, toFailure } from './session.js'

/**
 * Version 1 refuses a greeting that differs in any way. So a later one is announced by the first request, which asks for
 * a stream of this name. To version 1 that is a stream which does not exist, and no round trip is lost either way.
 */
const ANNOUNCEMENT = /^version\|(\d+)$/
/** How long a refused peer has to read why. */
const LINGER = 3000

/**
 * Exchanges greetings, and settles the version of `session`.
 * @returns The peer's greeting, and its next frame if that had to be read.
 */
export async function greet(
  framing: Framing,
  session: Session,
  ours: Hello,
  highest: Version,
  { screen, ...limits }: WaitOptions & { screen?(theirs: Hello): void },
): Promise<{ theirs: Hello; first?: Promise<Uint8Array> }> {
  const hello = encodeHello(ours)
  const speak = (): void => {
    void framing.write(hello, PRIORITY.ping)
    if (highest > 1) session.pulse.ping(() => session.ping([`version|${highest}`]))
  }
  if (screen === undefined) speak()
  const theirs = decodeHello(await withDeadline('the peer to say hello', limits, () => framing.read()))
  if (screen !== undefined) {
    try {
      screen(theirs)
    } catch (reason) {
      await refuse(framing, session, hello, reason)
      throw reason
    }
    speak()
  }
  if (highest === 1) return { theirs }

  // This is the peer's announcement or refusal or, from version 1, at the latest its answer to ours.
  const first = framing.read()
  const peek = () => first.then((frame) => decodeEnvelope(frame, 1)).catch(() => undefined)
  const envelope = await withDeadline('the peer to say which version it speaks', limits, peek)
  const message = envelope?.fromAnswerer ? undefined : envelope?.message
  if (message?.type === 'failed' && envelope?.id === 0) {
    throw new SkepError('REMOTE_FAILED', `The peer refused the session: ${message.message}`, {
      details: { remoteCode: message.code, refused: true },
    })
  }
  if (message?.type === 'streamInfo' && Number(ANNOUNCEMENT.exec(message.streams[0] ?? '')?.[1]) > 1)
    session.version = 2
  return { theirs, first }
}

/** Version 1 ignores the refusal, so its requests are failed with the same reason until the stream is closed. */
async function refuse(framing: Framing, session: Session, hello: Uint8Array, reason: unknown): Promise<void> {
  void framing.write(hello, PRIORITY.ping)
  void framing.write(encodeEnvelope({ id: 0, fromAnswerer: false, message: toFailure(reason) }), PRIORITY.ping)
  const running = session.run(() => Promise.reject(reason))
  await withDeadline('the peer to hang up', { timeout: LINGER }, () => running).catch(() => {})
}
