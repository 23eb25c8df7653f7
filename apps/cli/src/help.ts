import { type Command, type Flags, GLOBAL_FLAGS } from './command.js'
import { GROUPS, loadVerb } from './registry.js'

const EXAMPLES: [string, string][] = [
  ['skep up photo.jpg', 'Store a file, and print its reference'],
  ['skep timeline add diary "First day"', 'Write a signed post'],
  ['skep node', 'Serve your data to apps and other devices'],
]

/** The first screen, which fits 80 columns and 24 lines. */
export function overview(): string {
  const groups = Object.values(GROUPS).map(({ title, verbs }): [string, string] => [
    title,
    Object.keys(verbs).join(' '),
  ])
  return [
    'skep: signed, local-first data that publishes to Ethereum Swarm',
    section('Examples', EXAMPLES),
    section('Commands', groups),
    'Run "skep COMMAND --help" for how to use one, or "skep help --all" to see what\neach does. Your data is in ~/.skep, unless --datadir names another folder.',
  ].join('\n\n')
}

/** Every command, in its group. */
export async function everything(): Promise<string> {
  const sections = Object.values(GROUPS).map(async ({ title, verbs }) =>
    section(title, (await Promise.all(Object.keys(verbs).map(loadVerb))).flat().map(summaryRow)),
  )
  return [
    'Usage: skep COMMAND [ARGUMENTS] [FLAGS]',
    ...(await Promise.all(sections)),
    section('Flags of every command', flagRows(GLOBAL_FLAGS)),
    'Run "skep COMMAND --help" for its arguments and flags, and "skep --version" for the version.',
  ].join('\n\n')
}

/** One command in full. For those of one verb, the verb's own command if it has one, and a line for each of the others. */
export function describe(commands: readonly Command[]): string {
  const main = commands.length === 1 ? commands[0] : commands.find(({ name }) => !name.includes(' '))
  const others = commands.filter((command) => command !== main)
  const verb = commands[0]?.name.split(' ')[0] ?? ''
  const list = others.length === 0 ? [] : [section(main ? 'Other commands' : 'Commands', others.map(summaryRow))]
  if (main === undefined) {
    const purpose = Object.values(GROUPS).find(({ verbs }) => verb in verbs)?.verbs[verb]
    const more = `Run "skep ${verb} COMMAND --help" for its arguments and flags.`
    return [`Usage: skep ${verb} COMMAND`, `${purpose}.`, ...list, more].join('\n\n')
  }
  const { name, args, summary, details, flags } = main
  return [
    `Usage: skep ${name}${args ? ` ${args}` : ''}\n\n${summary}.`,
    ...(details ? [details] : []),
    ...(flags ? [section('Flags', flagRows(flags))] : []),
    ...list,
    section('Flags of every command', flagRows(GLOBAL_FLAGS)),
  ].join('\n\n')
}

function summaryRow({ name, summary }: Command): [string, string] {
  return [name, summary]
}

function flagRows(flags: Flags): [string, string][] {
  return Object.entries(flags).map(([name, { help, value, short }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    help,
  ])
}

function section(title: string, rows: [string, string][]): string {
  const width = Math.max(...rows.map(([label]) => label.length))
  return [`${title}:`, ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)].join('\n')
}
