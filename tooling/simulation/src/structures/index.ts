import { blobs, graphs, sites } from './files.js'
import { feeds, lists, timelines } from './logs.js'
import { channels, documents, versionMaps } from './merged.js'
import type { Structure } from './structure.js'

export const STRUCTURES: readonly Structure[] = [
  feeds,
  timelines,
  lists,
  documents,
  channels,
  versionMaps,
  graphs,
  blobs,
  sites,
]
