import type { AppendOptions } from './format.js'
import type { Part } from './payload.js'
import type { RulingPart } from './rulings.js'

/** What one atomic write signs. */
export interface Plan {
  parts: readonly Part[]
  ruling?: RulingPart
}

/** Signs what is planned for the next index of a feed. */
export interface PlanWriter {
  write(options: AppendOptions, prepare: (index: number, isFirst: boolean) => Promise<Plan>): Promise<void>
}
