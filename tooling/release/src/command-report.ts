/** What the command promises to scripts, as text: its verbs, arguments, flags and own error codes. */
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ROOT } from '@skep/checks/workspace'
import { declaredCodes } from './error-codes.js'

interface Command {
  name: string
  args?: string
  flags?: Record<string, { value?: string; multiple?: true; short?: string }>
}

const CLI = join(ROOT, 'apps/cli')

export async function reportCommand(): Promise<string> {
  const verbs = join(CLI, 'dist/commands')
  const modules: { commands: Command[] }[] = await Promise.all(
    readdirSync(verbs).map((file) => import(pathToFileURL(join(verbs, file)).href)),
  )
  const usages = modules.flatMap(({ commands }) => commands.map(usage))
  return `${usages.join('\n')}\n\n// Error codes\n\n${declaredCodes(CLI).join('\n')}\n`
}

function usage({ name, args, flags = {} }: Command): string {
  const lines = Object.entries(flags).map(
    ([flag, { value, multiple, short }]) =>
      `    --${flag}${short ? `, -${short}` : ''}${value ? ` ${value}` : ''}${multiple ? '...' : ''}`,
  )
  return [`skep ${name} ${args ?? ''}`.trimEnd(), ...lines.sort()].join('\n')
}
