import { parseReference } from '@skep/blobs'
import { invalidArgument } from '@skep/errors/internal'

/** The parts of a URL such as `bzz:/REFERENCE/css/site.css`. */
export interface BzzUrl {
  /** `undefined` for a bare reference. */
  scheme: 'bzz' | 'bzz-raw' | undefined
  reference: string
  /** Without its leading slash, and percent-decoded once. A `%` that begins no escape stays, as do `#` and `?`. */
  path: string
  /** The path as it was written. */
  literalPath: string
}

/** Reads `bzz://<reference>/<path>`, also with one slash, with `bzz-raw:`, or with no scheme. */
export function parseBzzUrl(url: string): BzzUrl {
  const match = typeof url === 'string' ? /^\s*(?:(bzz(?:-raw)?):\/*)?([^/:]+)(?:\/(.*))?$/is.exec(url) : null
  if (match === null) throw invalidArgument('The URL', 'like bzz://<reference>/<path>', url)
  const [, scheme, reference = '', literalPath = ''] = match
  return {
    scheme: scheme?.toLowerCase() as BzzUrl['scheme'],
    reference: parseReference(reference),
    path: literalPath.replace(/(%[0-9a-f]{2})+/gi, decodeIfValid),
    literalPath,
  }
}

function decodeIfValid(escapes: string): string {
  try {
    return decodeURIComponent(escapes)
  } catch {
    return escapes
  }
}
