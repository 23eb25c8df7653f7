import * as Automerge from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { actorOf, counterOf, type ObjectType, ROOT } from '../encoding/operations.js'
import { checkPath, type DocPath } from './history.js'
import type { Replica } from './replica.js'
import { ensuringChange, type Site } from './shared.js'
import { checkDepth, isWellFormed } from './values.js'

const TYPES: readonly ObjectType[] = ['map', 'list', 'text']

/** Adds an empty object at `path`, and the maps on the way to it, by changes that every device would make alike. */
export function ensure(replica: Replica<unknown>, path: DocPath, type: ObjectType): boolean {
  if (!TYPES.includes(type)) throw invalidArgument('type', "'map', 'list' or 'text'", type)
  const isKey = (key: unknown): boolean => typeof key === 'string' && key !== '__proto__' && isWellFormed(key)
  if (checkPath(path).length === 0 || !path.every((key) => isKey(key) || Number.isSafeInteger(key)))
    throw invalidArgument('path', 'one or more keys and indexes', JSON.stringify(path))
  checkDepth(path.length)
  const refuse = (length: number, problem: string): SkepError =>
    new SkepError(
      'INVALID_ARGUMENT',
      `No ${type} can be added at /${path.join('/')}: /${path.slice(0, length).join('/')} ${problem}.`,
    )

  let [object, objectType, added]: [string, string, boolean] = [ROOT, 'map', false]
  for (const [i, key] of path.entries()) {
    if (objectType !== 'map' && objectType !== 'list') throw refuse(i, 'is neither a map nor a list')
    const prop = objectType === 'list' ? Number(key) : String(key)
    const read = (): [string, unknown] | null =>
      Number.isNaN(prop) ? null : Automerge.getBackend(replica.doc).getWithType(object, prop)
    if (read() === null) {
      if (typeof prop === 'number') throw refuse(i, `is a list with no item ${key}`)
      add(replica, { object, key: prop, type: i === path.length - 1 ? type : 'map' })
      added = true
    }
    ;[objectType, object] = read() as [string, string]
  }
  if (objectType !== type) throw refuse(path.length, `is already there, and is not a ${type}`)
  return added
}

function add(replica: Replica<unknown>, site: Pick<Site, 'object' | 'key' | 'type'>): void {
  const parent = site.object === ROOT ? undefined : makerOf(replica, site.object)
  for (let generation = 0; ; generation++) {
    const change = ensuringChange({ ...site, parent, generation })
    if (replica.apply({ changes: [change], seals: [] }, { unsaved: true })) return
  }
}

/** The change that made an object. Automerge has no index of that, so it takes a search if an edit made it. */
function makerOf({ engine }: Replica<unknown>, object: string): Site['parent'] {
  const isMaker = ({ actor, maxOp }: { actor: string; maxOp: number }): boolean =>
    actor === actorOf(object) && maxOp >= counterOf(object)
  return engine.origins.changeOf(object) ?? engine.backend.getChangesMeta([]).find(isMaker)
}
