import type { Services } from '../services.js'
import type { BeeApiOptions } from './options.js'
import type { Postage } from './postage.js'

/** What each group of Bee's routes is made from. */
export interface BeeContext extends Services, Pick<BeeApiOptions, 'node'> {
  postage: Postage
  redundancy: number
  forwards: boolean
}
