/** The chat is a channel. */
import type { ObjectData } from '@skep/channels'
import { has } from './shapes.js'

export const CHAT = { name: 'chat', pageSize: 30 } as const
export const LONGEST_MESSAGE = 4000

/** `quoting` is who first said it, in a message that its author copied from an earlier workspace. */
export type Message = ObjectData<{ text: string; quoting?: unknown }>

export function isMessage(entry: ObjectData): entry is Message {
  return has(entry.data, { text: 'string' })
}
