import type { Target } from '../target.js'
import { documents } from './documents.js'
import { files } from './files.js'
import { folders } from './folders.js'
import { gateways } from './gateway.js'
import { stamps } from './postage.js'
import { primitives } from './primitives.js'
import { protocols } from './protocols.js'
import { spaceStructures } from './space-structures.js'
import { inSpaces } from './spaces.js'
import { structures } from './structures.js'
import { yjs } from './yjs.js'

export const TARGETS: Record<string, Target> = {
  ...primitives,
  ...stamps,
  ...files,
  ...folders,
  ...structures,
  ...documents,
  ...yjs,
  ...inSpaces,
  ...spaceStructures,
  ...protocols,
  ...gateways,
}
