import { type BUDGETS, RIVALS_PER_DELIVERY } from '../limits.js'
import { PRIORITY, type Priority } from './framing.js'
import { LAST_POSITION, type Message, type MessageType, type Version } from './messages.js'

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
  /** Whether it may rightly go unanswered for good, so that silence about it means nothing. */
  isStanding?: boolean
}

/** Even a request for one chunk has overheads, so a budget of chunks must not admit thousands of them. */
const LEAST_COST = 8

/** Both sides work out the terms of an exchange from its request alone, and so agree on them. */
export function termsOf(request: Request, version: Version): Terms {
  const terms = (cost: number, priority: Priority, answerer: Allowance, asker = may(0)): Terms => ({
    cost,
    priority,
    asker,
    answerer,
  })
  const standing = (priority: Priority, answerer: Allowance): Terms => ({
    ...terms(1, priority, answerer),
    isStanding: true,
  })
  const rivals = version === 1 ? 0 : RIVALS_PER_DELIVERY
  const since2 = (type: MessageType): MessageType[] => (version === 1 ? [] : [type])
  switch (request.type) {
    case 'retrieve': {
      const { length } = request.addresses
      return terms(Math.max(length, LEAST_COST), PRIORITY.read, may(length + rivals, 'chunkDelivery'))
    }
    case 'push': {
      const { count } = request
      const answer = may(count, 'chunkDelivery', 'receipt', ...since2('checkpoints'))
      return terms(Math.max(count, LEAST_COST), PRIORITY.push, answer, may(count, 'chunkDelivery'))
    }
    case 'offer':
      return terms(1, PRIORITY.push, may(0, 'wantedHashes', ...since2('checkpoints')))
    case 'watch':
      return standing(PRIORITY.read, may(1 + rivals, 'chunkDelivery'))
    case 'streamInfo':
      return terms(1, PRIORITY.ping, may(0, 'streamDescriptors'))
    case 'getRange': {
      const isLive = request.to === LAST_POSITION
      // The asker raises the allowance of chunks when it says which it wants.
      const answer = may(rivals, 'offeredHashes', 'chunkDelivery', ...since2('offerNotes'))
      const priority = isLive ? PRIORITY.live : PRIORITY.history
      return { ...terms(1, priority, answer, may(0, 'wantedHashes', 'receipt')), isStanding: isLive }
    }
    case 'keeps':
      return { ...terms(1, PRIORITY.read, may(0, 'verdict')), isStanding: request.untilLost }
    case 'forks':
      return standing(PRIORITY.live, may(0, 'forkNews'))
    case 'findEnd':
      return terms(1, PRIORITY.read, may(Math.max(request.tail, 1) + rivals, 'feedEnd', 'chunkDelivery'))
    case 'publish':
      return terms(1, PRIORITY.read, may(0))
    case 'subscribe':
      return standing(PRIORITY.read, may(0, 'notice'))
  }
}

function may(chunks: number, ...messages: MessageType[]): Allowance {
  return { messages, chunks }
}
