import { FILES } from './files.js'
import { LOCAL_RECORDS, RECORDS } from './records.js'
import { RULINGS } from './rulings.js'
import type { Sample } from './sample.js'
import { SPACE } from './space.js'
import { STRUCTURES } from './structures.js'

/** What an archive carries too. */
export const ARCHIVED: Record<string, Sample> = { ...STRUCTURES, ...FILES, ...RULINGS, space: SPACE, ...RECORDS }
export const SAMPLES: Record<string, Sample> = { ...ARCHIVED, ...LOCAL_RECORDS }
