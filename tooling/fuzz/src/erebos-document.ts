const ROOT = '00000000-0000-0000-0000-000000000000'

const first = [
  { action: 'makeText', obj: 'text' },
  { action: 'ins', obj: 'text', key: '_head', elem: 1 },
  { action: 'set', obj: 'text', key: 'a:1', value: 'x' },
  { action: 'link', obj: ROOT, key: 'text', value: 'text' },
  { action: 'set', obj: ROOT, key: 'count', value: 1, datatype: 'counter' },
  { action: 'set', obj: ROOT, key: 'date', value: 5, datatype: 'timestamp' },
]
const second = [
  { action: 'inc', obj: ROOT, key: 'count', value: 2 },
  { action: 'del', obj: 'text', key: 'a:1' },
  { action: 'makeTable', obj: 'table' },
  { action: 'link', obj: ROOT, key: 'table', value: 'table' },
]

/** A history of two actors, as Automerge 0.12 saves it. */
export const EREBOS_DOCUMENT: string = JSON.stringify(
  transit([
    { actor: 'a', seq: 1, deps: {}, ops: first },
    { actor: 'b', seq: 1, deps: { a: 1 }, ops: second },
  ]),
)

function transit(value: unknown): unknown {
  if (Array.isArray(value)) return ['~#iL', value.map(transit)]
  return typeof value === 'object' && value !== null ? ['~#iM', Object.entries(value).flat().map(transit)] : value
}
