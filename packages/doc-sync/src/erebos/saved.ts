/** What Automerge 0.12's `save` gives: its changes, in the small part of Transit's JSON form that they need. */
import { checkDepth } from '../crdt/values.js'
import { type Change, checkChanges, malformed } from './changes.js'

const SPECIAL_NUMBERS: Record<string, number> = { '~zNaN': Number.NaN, '~zINF': Infinity, '~z-INF': -Infinity }

export function parseSaved(text: string): Change[] {
  /** Transit spells out a tag once, and then refers to it by its number. */
  const tags: unknown[] = []

  function decode(value: unknown, depth: number): unknown {
    if (typeof value === 'string') return decodeText(value)
    if (!Array.isArray(value)) return value
    checkDepth(depth)
    const [name, items] = value
    if (typeof name !== 'string' || !Array.isArray(items)) throw notSaved()
    if (name.startsWith('~#')) tags.push(name)
    const tag = name.startsWith('^') ? tags[Number(name.slice(1))] : name
    const decoded = items.map((item) => decode(item, depth + 1))
    if (tag === '~#iL') return decoded
    const entries = decoded.flatMap((key, i) => (i % 2 === 0 ? [[key, decoded[i + 1]]] : []))
    if (tag !== '~#iM' || entries.some(([key]) => typeof key !== 'string')) throw notSaved()
    return Object.fromEntries(entries)
  }

  let json: unknown
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    throw notSaved()
  }
  return checkChanges(decode(json, 0))
}

function decodeText(text: string): unknown {
  if (!text.startsWith('~')) return text
  if (/^~[~^`]/.test(text)) return text.slice(1)
  if (/^~[id]/.test(text)) return Number(text.slice(2))
  if (text in SPECIAL_NUMBERS) return SPECIAL_NUMBERS[text]
  throw notSaved()
}

function notSaved(): Error {
  return malformed("it is not what Automerge 0.12's save() gives")
}
