/** A space in the address of a page: `#space=ID`, or `#invite=TEXT` for a newcomer. A browser sends neither to a server. */

import { SkepError, type WaitOptions } from '@skep/errors'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { Account, InviteOptions, Space } from '@skep/spaces'
import { concat, NEVER, of } from 'rxjs'
import type { App } from './app.js'
import { Live } from './live.js'
import { openAtOnce } from './spaces.js'
import { checkSpace } from './structures.js'

/** How to find a space by a link. */
export interface SpaceLinkOptions {
  /** The name of the space that is made if the link names none and the account has none. */
  name: string
  /** The link to follow. By default it is the page's address, which is then changed to name the space. */
  link?: string
}

/** What an invite allows, and where its link leads. */
export interface InviteLinkOptions extends InviteOptions {
  /** The address of the app. By default it is that of the page. */
  base?: string
}

const LAST = 'skep/app/last-space'

/**
 * Makes an invite, and resolves to a link with which {@link spaceFromLink} joins the space. By default it admits one
 * writer within a week. This device admits the newcomer, so it must come online once after the link was opened.
 */
export async function inviteLink(space: Space, { base, ...options }: InviteLinkOptions = {}): Promise<string> {
  const url = new URL(base ?? pageAddress('base'))
  url.hash = `invite=${await checkSpace(space).createInvite(options)}`
  return url.href
}

/**
 * The space that a link names. An invite is joined, which waits until its maker has been online, by default for as
 * long as the invite lasts. A link that names no space gives the one that was last opened in this way, or else the
 * account's first, or else a new one.
 * @throws {@link SkepError} `INVITE_REFUSED` if the invite is used, expired or cancelled; `INVALID_ARGUMENT` if it is
 * damaged; `NOT_FOUND` if the account is no member of the space that is named.
 */
export async function spaceFromLink(app: App, options: SpaceLinkOptions & WaitOptions): Promise<Space> {
  const { account, store } = app
  const { name, link = pageAddress('link'), signal, timeout } = options
  const [{ id, invite }, wait] = [parseLink(link), { signal, timeout }]
  const space = await (invite !== undefined
    ? account.join(invite, { signal, timeout: timeout ?? Infinity })
    : id !== undefined
      ? openAtOnce(account, id, wait)
      : exclusively(account, () => usualSpace(app, name, wait)))
  await store.private.put(LAST, encodeUtf8(space.id))
  // This also takes the invite out of the address bar and the history.
  if (options.link === undefined && location.href === link)
    history.replaceState(history.state, '', `#space=${space.id}`)
  return space
}

/** The id of the space that {@link spaceFromLink} gives, for `watchSpace`. It is there at once if the link has it. */
export function watchLink(app: App, options: SpaceLinkOptions): Live<string> {
  const link = options.link ?? pageAddress('link')
  const { id, invite } = parseLink(link)
  const always = (id: string) => concat(of(id), NEVER)
  if (id !== undefined) {
    return Live.from(app.account, ['link', id], () => {
      // It is only a preference, so the space opens even if it cannot be stored.
      app.store.private.put(LAST, encodeUtf8(id)).catch(() => {})
      return always(id)
    })
  }
  return Live.of(app.account, ['link', null, invite], async (signal) => {
    const space = await spaceFromLink(app, { ...options, signal })
    return { values: always(space.id) }
  })
}

function parseLink(link: string): { id?: string; invite?: string } {
  const fields = new URLSearchParams(link.includes('#') ? link.slice(link.indexOf('#') + 1) : '')
  const invite = fields.get('invite')
  return invite === null ? { id: fields.get('space') ?? undefined } : { invite }
}

async function usualSpace({ account, store }: App, name: string, options: WaitOptions): Promise<Space> {
  const last = decodeUtf8((await store.private.get(LAST)) ?? new Uint8Array())
  const spaces = await account.listSpaces({ ...options, local: true })
  const found = spaces.find(({ id }) => id === last) ?? spaces[0]
  return found ? openAtOnce(account, found.id, options) : account.createSpace({ name })
}

/** Keeps two tabs that start together from making a space each. */
function exclusively<T>(account: Account, task: () => Promise<T>): Promise<T> {
  return globalThis.navigator?.locks?.request(`${LAST}/${account.device}`, task) ?? task()
}

function pageAddress(option: string): string {
  if (globalThis.location !== undefined) return location.href
  throw new SkepError('INVALID_ARGUMENT', 'There is no page to take the address from.', {
    fix: `Pass it as ${option}.`,
  })
}
