/** The activity log. Each member keeps a timeline, and a reader merges them. */
import { observe, untilAvailable } from '@skep/store'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { distinct, map, mergeAll, mergeMap, type Observable, scan, switchMap } from 'rxjs'
import { type Device, HERE } from './device.js'
import type { Seat } from './invite.js'
import { keep, type Live } from './live.js'
import type { Member } from './members.js'
import { has } from './shapes.js'

/** The log has only these, so that a member cannot word an entry to look like another's. */
export const ACTIONS = {
  created: 'created the workspace',
  admitted: 'admitted',
  added: 'added',
  finished: 'finished',
  reopened: 'reopened',
  removed: 'removed',
  wrote: 'started a note',
  saved: 'saved a version of',
  restored: 'restored a version of',
  attached: 'attached',
} as const

export interface Event {
  id: string
  author: string
  timestamp: number
  action: keyof typeof ACTIONS
  subject: string
}

export interface Activity {
  /** The latest events, newest first. */
  events: Live<Event[]>
  record(action: Event['action'], subject?: string): void
}

const SHOWN = 50

export function openActivity(device: Device, { secret }: Seat, members: Observable<Member[]>): Activity {
  const { store, signer, problems } = device
  const config = (user: string) => ({ store, secret, feed: { user, name: 'activity' } })
  const writer = new TimelineWriter({ ...config(signer.address), signer })

  const eventsOf = (author: string): Observable<Event[]> => {
    const timeline = new TimelineReader(config(author))
    const readBack = async (from: string, signal: AbortSignal): Promise<Event[]> => {
      const events: Event[] = []
      let count = 0
      for await (const { id, timestamp, content } of timeline.createIterator(from, { signal })) {
        // The author is whoever signed the feed, whatever the chapter says.
        if (isDeed(content)) events.push({ id, author, timestamp, action: content.action, subject: content.subject })
        if (++count === SHOWN) break
      }
      return events
    }
    return timeline.pollLatestChapter().pipe(
      switchMap(({ id }) =>
        observe(async function* (signal) {
          yield untilAvailable(store, () => readBack(id, signal), signal)
        }),
      ),
    )
  }

  const merged = members.pipe(
    mergeAll(),
    distinct(({ address }) => address),
    mergeMap(({ address }) => eventsOf(address).pipe(map((events) => ({ [address]: events })))),
    scan((byMember, latest) => ({ ...byMember, ...latest })),
    map((byMember) => Object.values(byMember).flat()),
    map((events) => events.sort((a, b) => b.timestamp - a.timestamp).slice(0, SHOWN)),
  )

  return {
    events: keep(merged, [], problems),
    record(action, subject = '') {
      writer.addChapter({ content: { action, subject } }, HERE).catch((error) => problems.next(error))
    },
  }
}

function isDeed(content: unknown): content is Pick<Event, 'action' | 'subject'> {
  return has(content, { action: 'string', subject: 'string' }) && Object.hasOwn(ACTIONS, content.action)
}
