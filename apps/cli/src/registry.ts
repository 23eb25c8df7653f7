import { readdirSync } from 'node:fs'
import type { Command } from './command.js'

const FOLDER = new URL('./commands/', import.meta.url)

/** Each file in `commands/` is a verb, and only the one in use is loaded: start-up does not pay for the others. */
export function listVerbs(): string[] {
  return readdirSync(FOLDER).flatMap((file) => /^([a-z-]+)\.js$/.exec(file)?.[1] ?? [])
}

export async function loadVerb(verb: string): Promise<Command[]> {
  const module: { commands: Command[] } = await import(new URL(`${verb}.js`, FOLDER).href)
  return module.commands
}
