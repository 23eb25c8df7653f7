import type { BUDGETS } from '../limits.js'
import { PRIORITY, type Priority } from './framing.js'
import { LAST_POSITION, type Message, type MessageType } from './messages.js'

export type RequestType = keyof typeof BUDGETS
export type Request = Message<RequestType>

/** What one side may say after a request: each of these messages once, and deliveries of so many chunks in all. */
export interface Allowance {
  messages: MessageType[]
  chunks: number
}

export interface Terms {
  cost: number
  priority: Priority
  asker: Allowance
  answerer: Allowance
}

/** Even a request for one chunk has overheads, so a budget of chunks must not admit thousands of them. */
const LEAST_COST = 8

/** Both sides work out the terms of an exchange from its request alone, and so agree on them. */
export function termsOf(request: Request): Terms {
  const terms = (cost: number, priority: Priority, answerer: Allowance, asker = may(0)): Terms => ({
    cost,
    priority,
    asker,
    answerer,
  })
  switch (request.type) {
    case 'retrieve': {
      const { length } = request.addresses
      return terms(Math.max(length, LEAST_COST), PRIORITY.read, may(length, 'chunkDelivery'))
    }
    case 'push': {
      const { count } = request
      const answer = may(count, 'chunkDelivery', 'receipt')
      return terms(Math.max(count, LEAST_COST), PRIORITY.push, answer, may(count, 'chunkDelivery'))
    }
    case 'offer':
      return terms(1, PRIORITY.push, may(0, 'wantedHashes'))
    case 'watch':
      return terms(1, PRIORITY.read, may(1, 'chunkDelivery'))
    case 'streamInfo':
      return terms(1, PRIORITY.read, may(0, 'streamDescriptors'))
    case 'getRange': {
      const priority = request.to === LAST_POSITION ? PRIORITY.live : PRIORITY.history
      // The asker raises the allowance of chunks when it says which it wants.
      return terms(1, priority, may(0, 'offeredHashes', 'chunkDelivery'), may(0, 'wantedHashes', 'receipt'))
    }
  }
}

function may(chunks: number, ...messages: MessageType[]): Allowance {
  return { messages, chunks }
}
