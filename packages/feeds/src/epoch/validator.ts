import type { ChunkValidator } from '@skep/chunk'
import type { EpochValidator } from '../erebos/choose.js'
import { ListLog } from '../erebos/list-log.js'
import { TimelineLog } from '../erebos/timeline-log.js'
import { identityOf, isValidEpochChunk } from './chunk.js'

const validator: EpochValidator = {
  kind: 'epoch-feed',
  validate: isValidEpochChunk,
  identity: identityOf,
  logs: { list: ListLog, timeline: TimelineLog },
}

/**
 * Lets a store keep and relay Swarm 0.5's feeds, and so the lists and timelines that have `format: 'swarm-0.5'`.
 * Give it to every store that is to hold such a feed, each time that it is opened.
 *
 * @example
 * ```ts
 * const store = await openStore({ name: 'data', validators: [epochValidator] })
 * ```
 */
export const epochValidator: ChunkValidator = validator
