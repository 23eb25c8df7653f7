import { type Command, type Flags, GLOBAL_FLAGS } from './command.js'
import { GROUPS } from './registry.js'

export function overview(): string {
  return [
    'skep: signed, local-first data that publishes to Ethereum Swarm',
    'Usage: skep COMMAND [ARGUMENTS] [FLAGS]',
    ...Object.values(GROUPS).map(({ title, verbs }) => section(title, Object.entries(verbs))),
    section('Flags of every command', flagRows(GLOBAL_FLAGS)),
    'Run "skep COMMAND --help" for its arguments and flags, and "skep --version" for the version.',
  ].join('\n\n')
}

export function describe(commands: readonly Command[]): string {
  const parts = commands.flatMap(({ name, args, summary, details, flags }) => [
    `Usage: skep ${name}${args ? ` ${args}` : ''}\n\n${summary}.`,
    ...(details ? [details] : []),
    ...(flags ? [section('Flags', flagRows(flags))] : []),
  ])
  return [...parts, section('Flags of every command', flagRows(GLOBAL_FLAGS))].join('\n\n')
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
