/** Reads and changes a document by the paths that `skep doc` takes. */
import type { DocWriter } from '@skep/doc-sync'

type Container = Record<string, unknown>

const INDEX = /^(0|[1-9]\d*)$/

export function parsePath(path: string): string[] {
  if (!path.startsWith('/')) return path === '.' || path === '' ? [] : path.split('.')
  return path
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
}

function isContainer(value: unknown): value is Container {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]'
}

export function valueAt(root: unknown, keys: readonly string[]): unknown {
  const has = (at: Container, key: string): boolean =>
    Array.isArray(at) ? INDEX.test(key) : Object.keys(at).includes(key)
  return keys.reduce((at, key) => (isContainer(at) && has(at, key) ? at[key] : undefined), root)
}

/**
 * Sets a value, or removes it if it is `undefined`. An object or a list that is new, on the way or at the end, is added
 * so that it is the same one on every device that adds it.
 */
export function setValue(doc: DocWriter, keys: readonly string[], value: unknown): void {
  for (const [i, key] of value === undefined || keys.includes('__proto__') ? [] : keys.entries()) {
    const [path, parent] = [keys.slice(0, i + 1), valueAt(doc.value, keys.slice(0, i))]
    if (!isContainer(parent) || Array.isArray(parent) || valueAt(parent, [key]) !== undefined) continue
    if (i < keys.length - 1) doc.ensure(path, keys[i + 1] === '-' ? 'list' : 'map')
    else if (isContainer(value)) {
      doc.ensure(path, Array.isArray(value) ? 'list' : 'map')
      doc.change((root) => Object.assign(valueAt(root, path) as Container, value))
      return
    }
  }
  doc.change((root) => setAt(root, keys, value))
}

function setAt(parent: Container, [key, ...rest]: readonly string[], value: unknown): void {
  if (key === undefined) {
    const content = value === undefined ? {} : value
    if (!isContainer(content) || Array.isArray(content)) throw new Error('a whole document must be a JSON object.')
    for (const name of new Set([...Object.keys(parent), ...Object.keys(content)]))
      setAt(parent, [name], valueAt(content, [name]))
    return
  }
  if (key === '__proto__') throw new Error('__proto__ cannot be a key.')
  const isList = Array.isArray(parent)
  const place = isList && key === '-' ? String(parent.length) : key
  if (isList && !(INDEX.test(place) && Number(place) <= parent.length))
    throw new Error(`the list has ${parent.length} items, and "${key}" is not a place in it.`)
  const present = valueAt(parent, [place])
  if (value === undefined && present === undefined) throw new Error('there is nothing there.')

  if (rest.length > 0) {
    if (present === undefined) parent[place] = rest[0] === '-' ? [] : {}
    const child = parent[place]
    if (!isContainer(child)) throw new Error(`"${key}" is neither an object nor a list.`)
    setAt(child, rest, value)
  } else if (value !== undefined) parent[place] = value
  else if (isList) parent.splice(Number(place), 1)
  else delete parent[place]
}
