import { checkLimit, invalidArgument } from '@skep/errors/internal'

const LONGEST_NAME = 1024

/** Holds and private keys are named by paths, and a name also stands for everything below it. */
export function checkName(what: string, name: unknown): string {
  if (typeof name !== 'string' || /^$|^\/|\/\/|\/$/.test(name) || /\p{Cs}/u.test(name)) {
    throw invalidArgument(what, 'a name such as "notes" or "notes/drafts"', name)
  }
  checkLimit('length of a hold name or private key', name.length, LONGEST_NAME)
  return name
}

export function covers(parent: string, name: string): boolean {
  return name.startsWith(parent) && (name.length === parent.length || name[parent.length] === '/')
}

/** Which local writes go to a remote: all, none, or those in the named holds and below them. */
export type PushSelection = 'all' | 'none' | readonly string[]

export function selects(selection: PushSelection, hold: string): boolean {
  return typeof selection === 'string' ? selection === 'all' : selection.some((parent) => covers(parent, hold))
}
