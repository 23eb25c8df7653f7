import type { Format } from '@skep/blobs'
import mime from 'mime'

/** Where Swarm and Bee, which are written in Go, differ from the `mime` package. */
const GO_TYPES: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['xml', 'text/xml'],
  ['1', 'application/x-troff-man'],
  ['2', 'application/x-troff-man'],
])

/**
 * The content type that a file gets by its extension, if that is a known one. It is the same on every machine,
 * because a manifest's reference depends on it.
 */
export function contentTypeOf(path: string, format: Format = 'bee'): string | undefined {
  const extension = /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase()
  if (extension === undefined) return undefined
  if (extension === 'js' && format === 'swarm-0.5') return 'application/javascript'
  const type = GO_TYPES.get(extension) ?? mime.getType(`.${extension}`) ?? undefined
  return type?.startsWith('text/') ? `${type}; charset=utf-8` : type
}
