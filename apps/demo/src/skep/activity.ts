/** The activity log is a timeline. Who did something is not in its entries: the timeline knows who signed each. */
import { has } from './shapes.js'

/** The log has only these, so that a member cannot word an entry to look like another's. */
export const ACTIONS = {
  created: 'created the workspace',
  admitted: 'admitted',
  expelled: 'removed the member',
  added: 'added',
  finished: 'finished',
  reopened: 'reopened',
  removed: 'removed',
  wrote: 'started a note',
  saved: 'saved a version of',
  restored: 'restored a version of',
  attached: 'attached',
} as const

export interface Deed {
  action: keyof typeof ACTIONS
  subject: string
}

export function isDeed(content: unknown): content is Deed {
  return has(content, { action: 'string', subject: 'string' }) && Object.hasOwn(ACTIONS, content.action)
}
