import { parseArgs } from 'node:util'
import { type Command, type Flags, type FlagValues, GLOBAL_FLAGS, usageError } from './command.js'
import { listVerbs, loadVerb } from './registry.js'

export type Parsed =
  | { kind: 'run'; command: Command; args: string[]; flags: FlagValues<Flags> & FlagValues<typeof GLOBAL_FLAGS> }
  /** Without `commands`, this is the first screen or, with `all`, the list of every command. */
  | { kind: 'help'; commands?: Command[]; all?: boolean }
  | { kind: 'version' }

/** Flags may stand anywhere, even before the verb, as they do in Swarm's command. */
export async function parse(argv: readonly string[]): Promise<Parsed> {
  const verbs = listVerbs()
  // Only a command's own flags tell a verb from the value of a flag, so each word that could be one is tried.
  for (const verb of argv.filter((word) => verbs.includes(word))) {
    const commands = await loadVerb(verb)
    const { positionals, values } = scan(argv, Object.assign({}, ...commands.map(({ flags }) => flags)))
    const words = positionals[0] === 'help' ? positionals.slice(1) : positionals
    if (words[0] !== verb) continue

    const [command] = commands
      .filter(({ name }) => name.split(' ').every((word, i) => word === words[i]))
      .sort((a, b) => b.name.length - a.name.length)
    const wantsHelp = values.help === true || words !== positionals
    if (wantsHelp) return { kind: 'help', commands: command && command.name !== verb ? [command] : commands }
    if (command !== undefined) return bind(argv, command)
    const choices = commands.map(({ name }) => name.slice(verb.length + 1)).join(', ')
    throw usageError(`"skep ${verb}" must be followed by one of: ${choices}.`, verb)
  }

  const { positionals, values } = scan(argv, {})
  if (values.version === true || positionals[0] === 'version') return { kind: 'version' }
  const unknown = positionals.find((word) => word !== 'help')
  if (unknown === undefined) return { kind: 'help', all: values.all === true }
  const near = verbs.filter((verb) => isNear(unknown.toLowerCase(), verb))
  const hint = near.length > 0 ? ` Did you mean ${near.map((verb) => `"${verb}"`).join(' or ')}?` : ''
  throw usageError(`There is no command ${JSON.stringify(unknown)}.${hint}`)
}

/** Whether one word begins the other, or they differ in at most two letters side by side. */
function isNear(word: string, verb: string): boolean {
  if (word.length > 1 && (word.startsWith(verb) || verb.startsWith(word))) return true
  const shorter = Math.min(word.length, verb.length)
  let [start, end] = [0, 0]
  while (start < shorter && word[start] === verb[start]) start++
  while (start + end < shorter && word.at(-1 - end) === verb.at(-1 - end)) end++
  return start + end >= Math.max(2, Math.max(word.length, verb.length) - 2)
}

function bind(argv: readonly string[], command: Command): Parsed {
  const known: Flags = { ...GLOBAL_FLAGS, ...command.flags }
  const { positionals, tokens } = scan(argv, known)
  const flags: Record<string, string | string[] | boolean> = {}
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value } = token
    const flag = Object.hasOwn(known, name) ? known[name] : undefined
    if (flag === undefined) throw usageError(`"skep ${command.name}" has no flag ${rawName}.`, command.name)
    if (flag.value === undefined) {
      if (!/^(true|false)$/i.test(value ?? 'true'))
        throw usageError(`${rawName} can only be true or false.`, command.name)
      flags[name] = value?.toLowerCase() !== 'false'
    } else if (value === undefined || (!token.inlineValue && value.startsWith('--'))) {
      throw usageError(`${rawName} must be followed by its ${flag.value}.`, command.name)
    } else {
      flags[name] = flag.multiple ? [...((flags[name] as string[] | undefined) ?? []), value] : value
    }
  }

  const args = positionals.slice(command.name.split(' ').length)
  const expected = command.args?.split(' ') ?? []
  const missing = expected.slice(args.length).find((arg) => !arg.startsWith('['))
  if (missing !== undefined) throw usageError(`"skep ${command.name}" needs its ${missing}.`, command.name)
  if (args.length > expected.length && !expected.at(-1)?.includes('...')) {
    throw usageError(`"skep ${command.name}" did not expect ${JSON.stringify(args[expected.length])}.`, command.name)
  }
  return { kind: 'run', command, args, flags: flags as never }
}

/** Splits words from flags without judging them. A negative number is a word. */
function scan(argv: readonly string[], flags: Flags) {
  const options = Object.fromEntries(
    Object.entries<Flags[string]>({ ...GLOBAL_FLAGS, ...flags }).map(([name, { value, short }]) => [
      name,
      { type: value === undefined ? ('boolean' as const) : ('string' as const), ...(short && { short }) },
    ]),
  )
  const parsed = parseArgs({ args: [...argv], options, strict: false, allowPositionals: true, tokens: true })
  const isWord = ({ kind, index }: { kind: string; index: number }): boolean =>
    kind === 'positional' || /^-\d/.test(argv[index] ?? '')
  const places = new Set(parsed.tokens.filter(isWord).map(({ index }) => index))
  return {
    values: parsed.values,
    positionals: argv.filter((_, index) => places.has(index)),
    tokens: parsed.tokens.filter((token) => !isWord(token)),
  }
}
