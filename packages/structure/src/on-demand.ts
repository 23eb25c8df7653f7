let resolving: typeof import('./resolving.js') | undefined

/** The code for forks, which a page loads only if it asks about them. */
export async function loadResolving(): Promise<NonNullable<typeof resolving>> {
  resolving ??= await import('./resolving.js')
  return resolving
}
