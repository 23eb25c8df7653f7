/** The flags by which commands reach a space and its other members. */
import { SkepError } from '@skep/errors'

export const REACH_FLAGS = {
  node: { value: 'ADDRESS', help: 'Sync with this node while the command runs. Default: $SKEP_NODE' },
} as const

export const SPACE_FLAGS: typeof REACH_FLAGS & { space: { value: string; help: string } } = {
  space: { value: 'SPACE', help: 'The name or id of the space that it is in. See "skep space list"' },
  ...REACH_FLAGS,
}

export function parseRole(text: string): 'admin' | 'writer' | 'reader' {
  const role = (['admin', 'writer', 'reader'] as const).find((role) => role === text.toLowerCase())
  if (role) return role
  throw new SkepError('USAGE', `The role must be admin, writer or reader, but is ${JSON.stringify(text)}.`)
}
