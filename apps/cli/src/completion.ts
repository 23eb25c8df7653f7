import { type Command, type Flags, GLOBAL_FLAGS } from './command.js'
import { GROUPS, loadVerb } from './registry.js'

type Choice = [word: string, help: string]

/** The values of flags that have only a few, by the name that help gives the value. */
const VALUES: Readonly<Record<string, readonly string[]>> = {
  FORMAT: ['bee', 'swarm-0.5'],
  LEVEL: ['0', '1', '2', '3', '4'],
}

/** What the last of `words`, which is being typed, could become. Nothing means that it may be a file's name. */
export async function complete(words: readonly string[]): Promise<Choice[]> {
  const typed = words.at(-1) ?? ''
  return (await choicesAfter(words.slice(0, -1), typed.startsWith('-'))).filter(([word]) => word.startsWith(typed))
}

async function choicesAfter(before: readonly string[], wantsFlag: boolean): Promise<Choice[]> {
  const verbs = new Map(Object.values(GROUPS).flatMap((group) => Object.entries(group.verbs)))
  const verb = positionals(before, GLOBAL_FLAGS).find((word) => verbs.has(word))
  const commands = verb === undefined ? [] : await loadVerb(verb)
  const anyFlags = flagsOf(commands)
  const value = valueAwaited(before.at(-1), anyFlags)
  if (value !== undefined) return (VALUES[value] ?? []).map((word) => [word, ''])

  const path = positionals(before, anyFlags).filter((word, i) => i > 0 || word !== 'help')
  if (wantsFlag) {
    const chosen = commands.filter(({ name }) => `${path.join(' ')} `.startsWith(`${name} `))
    const longest = chosen.sort((a, b) => b.name.length - a.name.length).slice(0, 1)
    return Object.entries(flagsOf(longest)).map(([name, { help }]) => [`--${name}`, help])
  }
  if (path.length === 0) return [...verbs]
  const further = commands.filter(({ name }) => name.startsWith(`${path.join(' ')} `))
  return [
    ...new Map(further.toReversed().map(({ name, summary }) => [name.split(' ')[path.length] as string, summary])),
  ].reverse()
}

function flagsOf(commands: readonly Command[]): Flags {
  return Object.assign({}, ...commands.map(({ flags }) => flags), GLOBAL_FLAGS)
}

/** The name of the value that must follow `word`, if that is a flag which takes one. */
function valueAwaited(word: string | undefined, flags: Flags): string | undefined {
  return Object.entries(flags).find(([name, { short }]) => word === `--${name}` || (short && word === `-${short}`))?.[1]
    .value
}

function positionals(words: readonly string[], flags: Flags): string[] {
  return words.filter((word, i) => !word.startsWith('-') && valueAwaited(words[i - 1], flags) === undefined)
}
