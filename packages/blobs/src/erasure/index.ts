import { PAYLOAD_SIZE, SPAN_SIZE, toContentChunks } from '@skep/chunk'
import { checkInteger } from '@skep/errors/internal'
import type { Redundancy } from '../splitter.js'
import { HIGHEST_LEVEL, parityCount } from './levels.js'
import { interpolate } from './reed-solomon.js'
import { createReplicas } from './replicas.js'

/**
 * Bee's erasure coding, for the `redundancy` option of `putBlob`, `hashBlob` and `splitBlob`. Reading needs no option.
 * @param level - 0 (none), 1 (medium), 2 (strong), 3 (insane) or 4 (paranoid), as in `Swarm-Redundancy-Level`.
 */
export function erasureCoding(level: number): Redundancy | undefined {
  if (checkInteger('The redundancy level', level, { max: HIGHEST_LEVEL }) === 0) return undefined
  return {
    level,
    parities(children, encrypted) {
      const known = children.map(({ data }, index) => ({ index, data }))
      const wanted = Array.from({ length: parityCount(level, known.length, encrypted) }, (_, i) => known.length + i)
      return toContentChunks(interpolate(known, wanted, SPAN_SIZE + PAYLOAD_SIZE))
    },
    replicas: (root) => createReplicas(root, level),
  }
}
