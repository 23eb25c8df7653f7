/**
 * Stands between Automerge's functions and its backend, where every edit passes, whether it comes from a draft, from
 * `splice` or from an editor's binding. It refuses what would not come back as it went in, and bounds `updateText`.
 */
import { SkepError } from '@skep/errors'
import { type Backend, extend } from './automerge.js'
import type { DocPath } from './history.js'
import { areAlike, textSplice } from './text-difference.js'
import {
  type Container,
  checkValue,
  type Datatype,
  entriesOf,
  faultOf,
  isWellFormed,
  type Refuse,
  type Scalar,
  scalarOf,
} from './values.js'

type Prop = string | number

let lastRefusal: SkepError | undefined

/** The refusal that an error of Automerge's quotes, if it does. */
export function refusalIn(error: unknown): SkepError | undefined {
  return lastRefusal && error instanceof RangeError && error.message.includes(lastRefusal.message)
    ? lastRefusal
    : undefined
}

export function guard(backend: Backend): Backend {
  /** @param target - An object's id, which the keys of a path may follow, after slashes. */
  const refuser =
    (target: string, ...keys: DocPath): Refuse =>
    (path, what) => {
      const [object = '', ...named] = target.split('/')
      const full = [...(backend.objInfo(object).path ?? []), ...named, ...keys, ...path]
      lastRefusal = new SkepError(
        'INVALID_ARGUMENT',
        `A document cannot keep the value at /${full.join('/')}: it is ${what}.`,
        {
          fix: 'Store it in another form, such as text, a list or a plain object.',
          details: { path: full },
        },
      )
      throw lastRefusal
    }

  const check = (object: string, prop: Prop, value: unknown): boolean => {
    const refuse = refuser(object, prop)
    if (typeof prop === 'string' && !isWellFormed(prop)) refuse([], 'under a key with half of a character')
    return checkValue(value, refuse)
  }

  /** A draft has already chosen a datatype. For an integer it may be the wrong one. */
  const typed = (object: string, prop: Prop, value: Scalar, given: Datatype | undefined): [Scalar, Datatype] => {
    const [stored, datatype] = given === undefined || given === 'int' ? (scalarOf(value) ?? []) : [value, given]
    const fault = datatype && faultOf(stored, datatype)
    if (fault) refuser(object, prop)([], fault)
    check(object, prop, value)
    return datatype === undefined ? [value, 'str'] : [stored as Scalar, datatype]
  }

  /** Stores a checked value part by part, and gives its id if it is an object. */
  const store = (object: string, prop: Prop, value: unknown, inserts: boolean): string => {
    const scalar = scalarOf(value)
    if (scalar !== undefined) {
      if (inserts) backend.insert(object, prop as number, ...scalar)
      else backend.put(object, prop, ...scalar)
      return ''
    }
    const empty = Array.isArray(value) ? [] : {}
    const start = typeof value === 'string' ? value : empty
    const id = inserts ? backend.insertObject(object, prop as number, start) : backend.putObject(object, prop, start)
    if (typeof value !== 'string')
      for (const [key, item] of entriesOf(value as Container)) store(id, key, item, Array.isArray(value))
    return id
  }

  const storing = (inserts: boolean, whole?: (object: string, prop: number, value: unknown) => string) => {
    return (object: string, prop: Prop, value: unknown): string =>
      check(object, prop, value) && whole ? whole(object, prop as number, value) : store(object, prop, value, inserts)
  }

  /** For the calls that can only take a value whole. */
  const checkWhole = (object: string, value: unknown): void => {
    const refuse = refuser(object)
    if (!checkValue(value, refuse)) refuse([], 'a block or a span with a bigint or an integer from 2^53 up')
  }

  return extend(backend, {
    put: (object, prop, value, datatype) => backend.put(object, prop, ...typed(object, prop, value, datatype)),
    insert: (object, index, value, datatype) => backend.insert(object, index, ...typed(object, index, value, datatype)),
    putObject: storing(false),
    insertObject: storing(true),
    putObjectFromHydrate: storing(false, (...args) => backend.putObjectFromHydrate(...args)),
    insertObjectFromHydrate: storing(true, (...args) => backend.insertObjectFromHydrate(...args)),
    spliceFromHydrate(object, index, removed, values: unknown[]) {
      const isWhole = !values.map((value, i) => check(object, index + i, value)).includes(false)
      backend.spliceFromHydrate(object, index, removed, isWhole ? values : [])
      if (!isWhole) for (const [i, value] of values.entries()) store(object, index + i, value, true)
    },
    increment(object, prop, amount) {
      typed(object, prop, amount, 'counter')
      backend.increment(object, prop, amount)
    },
    splice(object, index, removed, inserted) {
      if (inserted !== undefined) checkWhole(object, inserted)
      backend.splice(object, index, removed, inserted)
    },
    updateText(object, text) {
      if (typeof text !== 'string') refuser(object)([], 'not text')
      checkWhole(object, text)
      const old = backend.text(object)
      const { start, removed, end } = textSplice(old, text)
      const inserted = text.slice(start, end)
      if (removed > 0 && inserted !== '' && areAlike(old.slice(start, start + removed), inserted))
        backend.updateText(object, text)
      else backend.splice(object, start, removed, inserted)
    },
    mark(object, range, name, value, datatype) {
      backend.mark(object, range, name, ...typed(object, name, value as Scalar, datatype))
    },
    splitBlock(object, index, block) {
      checkWhole(object, block)
      backend.splitBlock(object, index, block)
    },
    updateBlock(object, index, block) {
      checkWhole(object, block)
      backend.updateBlock(object, index, block)
    },
    updateSpans(object, spans, config) {
      for (const span of spans) checkWhole(object, [span.value, ('marks' in span && span.marks) || {}])
      backend.updateSpans(object, spans, config)
    },
  })
}
