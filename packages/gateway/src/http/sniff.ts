const SIGNATURES: readonly [RegExp, string][] = [
  [/^\s*<(!doctype html|html|head|body|script|style|title|h1|div|p|a|!--)[ >]/i, 'text/html; charset=utf-8'],
  [/^\s*<\?xml/, 'text/xml; charset=utf-8'],
  [/^%PDF-/, 'application/pdf'],
  [/^\x89PNG\r\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^\0.{3}ftyp(mp4|iso)/s, 'video/mp4'],
  [/^OggS\0/, 'application/ogg'],
]

export const SNIFF_LENGTH = 512

/** A type for content that has none, from its first bytes. */
export function sniff(start: Uint8Array): string {
  const text = String.fromCharCode(...start.subarray(0, SNIFF_LENGTH))
  const known = SIGNATURES.find(([signature]) => signature.test(text))?.[1]
  const isBinary = [...text].some((character) => character < ' ' && !'\t\n\f\r\x1b'.includes(character))
  return known ?? (isBinary ? 'application/octet-stream' : 'text/plain; charset=utf-8')
}
