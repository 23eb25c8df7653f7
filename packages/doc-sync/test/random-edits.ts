import * as Automerge from '@automerge/automerge'

const { Counter, ImmutableString } = Automerge

/** Values that a document must give back exactly. */
export const KEPT = [
  ...[0, -0, 1.5, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), 1e18, -1.7e18, 1e19, 1e308, 5e-324, NaN, Infinity, -Infinity],
  ...[0n, 5n, 10n ** 18n, 2n ** 64n - 1n, -(2n ** 53n), -(2n ** 63n)],
  ...[null, true, '', 'a🐝\0', new ImmutableString('🍯'), Uint8Array.of(0, 255), new Date(-8e15), new Counter(-3)],
]

/** Values that it must refuse. */
export const REFUSED = [
  ...[2n ** 64n, -(2n ** 63n) - 1n, -5n, new Date(NaN), new Counter(1.5), new Counter(1e18)],
  ...['a\ud83d', new ImmutableString('\udc1d'), { '\ud83d': 1 }, new Map([[1, 2]]), new Set(), new Blob([]), /x/],
  ...[Float32Array.of(1), new ArrayBuffer(1), () => {}, Symbol('s'), Array(2), [undefined]],
]

export function randomValue(random, scalars = KEPT, depth = 0) {
  const kind = depth > 1 ? 2 : random.int(5)
  const items = () => Array.from({ length: random.int(3) }, () => randomValue(random, scalars, depth + 1))
  if (kind === 0) return items()
  return kind === 1 ? Object.fromEntries(items().map((item, i) => [`k${i}`, item])) : random.pick(scalars)
}

/** One of the operations that Automerge has, on a document with a `map`, a `list`, a `text` and a `count`. */
export function randomEdit(random, d, scalars = KEPT) {
  const value = () => randomValue(random, scalars)
  const characters = [...d.text]
  const position = () => characters.slice(0, random.int(characters.length + 1)).join('').length
  const [start, end] = [position(), position()].sort((a, b) => a - b)
  const range = { start, end, expand: random.pick(['before', 'after', 'both', 'none']) }
  const [index, block] = [random.int(d.list.length + 1), d.text.indexOf('\ufffc')]
  random.pick([
    () => Object.assign(d.map, { [random.int(3)]: value() }),
    () => delete d.map[random.int(3)],
    () => d.list.splice(index, 0, value(), value()),
    () => Object.assign(d.list, { [index]: value() }),
    () => index < d.list.length && d.list.splice(index, 1),
    () => d.count.increment(random.int(9) - 4),
    () => Automerge.splice(d, ['text'], start, 0, random.pick(['ab', '🐝', 'long words '])),
    () => Automerge.splice(d, ['text'], start, end - start, random.pick(['', 'x'])),
    () => block < 0 && Automerge.updateText(d, ['text'], `<${d.text.slice(start)}>`),
    () => Automerge.mark(d, ['text'], range, random.pick(['bold', 'link']), random.pick([true, 1e18, 'to'])),
    () => Automerge.unmark(d, ['text'], range, 'bold'),
    () => Automerge.splitBlock(d, ['text'], start, { type: new ImmutableString('paragraph'), parents: [] }),
    () => block >= 0 && Automerge.joinBlock(d, ['text'], block),
    () =>
      block >= 0 && Automerge.updateBlock(d, ['text'], block, { type: new ImmutableString('heading'), parents: [] }),
  ])()
}

export const start = () => ({ map: {}, list: [], text: 'Some text', count: new Counter(0) })

/** All that can be seen of such a document. */
export const contentOf = (value) => ({ ...value, spans: Automerge.spans(value, ['text']) })
