import type { ReadOptions } from '@skep/store'
import { type Foundation, type LogConfig, type Scope, type SpaceConfig, spaceOf, type Writer } from '@skep/structure'
import { briefly, flatten, foundationOf, readOptions } from '@skep/structure/internal'
import { followWriters, PerWriter } from '@skep/structure/internal/many-writers'
import type { SignedMap } from '@skep/tree/internal'
import type { MapUpdate } from '@skep/tree/signed'
import { FORMAT_NAME, openCatalogue } from './content.js'
import { Edition } from './edition.js'

/** The signed maps of a graph: that of one key, or one for each writer of a space. */
export interface Catalogues {
  readonly scope: Scope
  readonly foundation: Foundation
  /** The one that this device writes. */
  own(): SignedMap
  /** Finds where each ends. */
  catchUp(options: ReadOptions): Promise<unknown>
  latest(options: ReadOptions): Promise<Edition>
  /** Each write from now on. */
  updates(options: ReadOptions): AsyncIterable<MapUpdate>
}

export function openCatalogues(config: LogConfig | SpaceConfig): Catalogues {
  return spaceOf(config) ? ofSpace(config as SpaceConfig) : ofKey(config as LogConfig)
}

function ofKey(config: LogConfig): Catalogues {
  const map = openCatalogue(config)
  const { scope, user } = map.log
  return {
    scope,
    foundation: foundationOf(map.log, () => map.drop()),
    own: () => map,
    catchUp: (options) => map.log.length(options),
    async latest(given) {
      const options = readOptions(given)
      return new Edition(scope, [{ user, author: user, snapshot: await map.snapshot(options) }], options)
    },
    async *updates(options) {
      yield* map.follow({ ...options, from: await map.log.lengthNow(options) })
    },
  }
}

function ofSpace(config: SpaceConfig): Catalogues {
  const maps = new PerWriter(config, FORMAT_NAME, openCatalogue)
  const { scope } = maps
  const lengths = (options: ReadOptions): Promise<(readonly [string, number])[]> =>
    maps.each(async ({ log }) => [log.user, await log.length(options)] as const, options)
  return {
    scope,
    foundation: maps,
    own: () => maps.own(),
    catchUp: lengths,
    async latest(given) {
      const options = readOptions(given)
      const parts = await maps.each(async (map, { user, member: author = user }) => {
        const snapshot = await map.snapshot(options)
        return snapshot.isBlank ? undefined : { user, author, snapshot }
      }, options)
      return new Edition(scope, parts, options)
    },
    async *updates(options) {
      const here = await lengths({ local: true })
      const next = new Map((await briefly(options, lengths)) ?? here)
      // What this device writes while the remotes are being asked is new.
      const self = maps.self as string
      next.set(self, new Map(here).get(self) ?? 0)
      const updatesOf = ({ user }: Writer, options: ReadOptions): AsyncIterable<MapUpdate> =>
        maps.of(user).follow({ ...options, from: next.get(user) ?? 0 })
      for await (const event of flatten(followWriters(scope, maps.writers, updatesOf, options))) {
        if (!('value' in event)) continue
        next.set(event.writer.user, event.value.snapshot.version)
        yield event.value
      }
    },
  }
}
