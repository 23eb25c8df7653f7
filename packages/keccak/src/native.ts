/** The kernel of `@skep/keccak-native`, which a browser cannot have. */
export function loadNative(): undefined {
  return undefined
}
