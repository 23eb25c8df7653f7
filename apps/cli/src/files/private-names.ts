/** Names that are seldom meant for other eyes. Swarm cannot take back what it is sent, so the command points them out. */

/** Hidden names that web servers and sites have on purpose. */
const MEANT_TO_BE_SEEN = /^\.(well-known|nojekyll|gitkeep|keep)$/
const KEY_FILE = /^id_(rsa|dsa|ecdsa|ed25519)$|^UTC--|\.(key|pem|p12|pfx|kdbx|env|secret)$/i
/** These are named first, in case there is no room for all. */
const WORST = /(^|\/)\.(env|git\/|ssh|aws|npmrc|netrc)|[^/]\.(key|pem|env|secret)$|(^|\/)id_/i
const MOST_NAMES = 10

export function mayBePrivate(name: string): boolean {
  return (name.startsWith('.') && name !== '.' && !MEANT_TO_BE_SEEN.test(name)) || KEY_FILE.test(name)
}

export function listNames(paths: readonly string[]): string {
  const sorted = paths.toSorted().toSorted((a, b) => Number(WORST.test(b)) - Number(WORST.test(a)))
  const more = sorted.length > MOST_NAMES ? ` and ${sorted.length - MOST_NAMES} more` : ''
  return sorted.slice(0, MOST_NAMES).join(', ') + more
}
