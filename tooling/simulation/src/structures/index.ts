import { boundedChannels, channels } from './channels.js'
import { documents } from './documents.js'
import { ledgers } from './example.js'
import { blobs, graphs, sites } from './files.js'
import { feeds, lists, signedMaps, timelines } from './logs.js'
import type { Structure } from './structure.js'
import { versionMaps } from './version-maps.js'
import { yjsDocuments } from './yjs.js'

export const STRUCTURES: readonly Structure[] = [
  feeds,
  timelines,
  lists,
  documents,
  signedMaps,
  channels,
  boundedChannels,
  versionMaps,
  graphs,
  blobs,
  sites,
  ledgers,
  yjsDocuments,
]
