/** What goes into the next record of a feed. */
import type { Replica } from '../crdt/replica.js'
import type { Bundle, Snapshot } from '../crdt/vet.js'
import type { Change } from '../encoding/change.js'
import { isBulky, type SnapshotNote } from './format.js'
import type { Entry } from './intake.js'
import { type Recap, recapOf } from './recap.js'

/** What the next record builds on. */
export interface Footing {
  /** The newest record whose changes are all here. */
  last: Entry | undefined
  /** The first of the records that it needs. */
  base: (Pick<Entry, 'index'> & Partial<Entry>) | undefined
  /** Set if some records are out of reach, which must not keep an edit from being saved. */
  gap?: Error
}

interface Terms {
  /** The record's own. */
  index: number
  /** Another writer's snapshot, which the record is to name. */
  adopted: { note: SnapshotNote; heads: string[] } | undefined
  wantsSnapshot: boolean
  /** The most records from one snapshot to the next. */
  frequency: number
}

export interface Plan {
  /** The changes made here. */
  inline: Bundle
  /** The changes that those build on, and that the feed lacks. */
  foreign: Bundle
  /** Set if a new snapshot is due. */
  whole: Snapshot | undefined
  /** The number of changes in the document. */
  size: number
  /** Whether the record names that snapshot and nothing else. */
  standsAlone: boolean
  recap: Recap | undefined
}

/** More new changes than this go out as a snapshot alone, which is many times smaller. */
const MOST_RECORD_CHANGES = 2048
/** Snapshots are spaced so that they add about this many bytes to each change. */
const SNAPSHOT_BYTES_PER_CHANGE = 60

/** After how many changes a snapshot is followed by the next. */
export function snapshotSpacing(former: SnapshotNote | undefined): number {
  return Math.min(Math.max((former?.bytes ?? 0) / SNAPSHOT_BYTES_PER_CHANGE, 64), 4096)
}

export function planRecord<T>(replica: Replica<T>, { last, base, gap }: Footing, terms: Terms): Plan {
  const { index, adopted, wantsSnapshot, frequency } = terms
  const { size, unsaved } = replica
  const since = adopted?.heads ?? (base && last?.value.heads) ?? []
  const isLong = (since.length === 0 ? size : unsaved.size) > MOST_RECORD_CHANGES
  const changes = wantsSnapshot || isLong ? undefined : replica.since(since)
  const standsAlone = changes === undefined || isBulky(changes)
  // A record that needs no others would make readers pass over those that could not be read here.
  if (gap && standsAlone) throw gap

  const former = base?.value?.snapshot
  const isDue =
    size - ((adopted?.note ?? former)?.changes ?? 0) >= snapshotSpacing(former) ||
    index - (former && base ? base.index : -1) >= frequency
  const whole = standsAlone || (isDue && !gap) ? replica.snapshot() : undefined
  // A recap would hide how many records there have been since the last snapshot, which a frequency counts.
  const mayRecap = !whole && !adopted && frequency === Infinity
  const bundleOf = (isWanted: (change: Change) => boolean): Bundle => {
    const chosen = standsAlone ? [] : changes.filter(isWanted)
    return { changes: chosen, seals: replica.sealsOf(chosen) }
  }
  return {
    inline: bundleOf(({ hash }) => unsaved.has(hash)),
    foreign: bundleOf(({ hash }) => !unsaved.has(hash)),
    whole,
    size,
    standsAlone,
    recap: mayRecap && base?.value ? recapOf(replica, base.value, index - base.index) : undefined,
  }
}
