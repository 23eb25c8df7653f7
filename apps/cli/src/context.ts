import { homedir, platform } from 'node:os'
import { resolve } from 'node:path'
import type { Readable, Writable } from 'node:stream'
import { SkepError } from '@skep/errors'
import type { Store } from '@skep/store'
import type { Daemon, Host } from './daemon/host.js'

/** One run of the command. Commands use this in place of `process`, so that a node can run them for a client. */
export interface Invocation {
  argv: readonly string[]
  cwd: string
  env: Readonly<Record<string, string | undefined>>
  /** A function, because merely touching standard input can keep a process alive. */
  stdin(): Readable & { isTTY?: boolean }
  stdout: Writable & { isTTY?: boolean }
  stderr: Writable & { isTTY?: boolean }
  /** Aborts when the user interrupts. */
  signal: AbortSignal
  /** Set when the process that holds the folder runs the command for a client. */
  served?: Host & { clientPid: number }
}

export interface ContextOptions {
  datadir?: string
  json?: boolean
  /** Called at most once, when the command first asks for its store. */
  openStore(context: Context): Promise<Store>
}

/** What a command works with. Results go to standard output; progress and errors go to standard error. */
export class Context {
  readonly invocation: Invocation
  readonly signal: AbortSignal
  readonly datadir: string
  readonly json: boolean
  /** The node that is running this command, if one holds the folder. */
  readonly daemon: Daemon | undefined
  readonly #openStore: ContextOptions['openStore']
  readonly #lastSteps: (() => Promise<unknown>)[] = []
  readonly #cleanUps: (() => Promise<unknown>)[] = []
  #store: Promise<Store> | undefined

  constructor(invocation: Invocation, options: ContextOptions) {
    this.invocation = invocation
    this.signal = invocation.signal
    this.daemon = invocation.served?.daemon
    if (options.datadir === '')
      throw new SkepError('USAGE', '--datadir is empty.', { fix: 'Name a folder, or leave it out.' })
    this.datadir = this.path(options.datadir ?? (invocation.env.SKEP_DATADIR || resolve(homedir(), '.skep')))
    this.json = options.json ?? false
    this.#openStore = options.openStore
  }

  /** A path as the user means it. */
  path(path: string): string {
    const { cwd, served } = this.invocation
    const absolute = resolve(cwd, path)
    return served ? asSeenBy(served.clientPid, absolute) : absolute
  }

  /** Opens the store on first use. It is closed when the command ends, unless it is a host's: so close your links. */
  store(): Promise<Store> {
    this.#store ??= this.#openStore(this)
    return this.#store
  }

  /** Prints one result: `value` with `--json`, and otherwise `text`, if there is any. */
  print(text: string | undefined, value: unknown): Promise<void> {
    const line = this.json ? JSON.stringify(value) : text
    return line === undefined ? Promise.resolve() : this.write(`${line}\n`)
  }

  /** Writes to standard output, and resolves when that has taken it. */
  write(data: string | Uint8Array): Promise<void> {
    return new Promise((done, fail) => this.invocation.stdout.write(data, (error) => (error ? fail(error) : done())))
  }

  /** Tells the user something that is not a result. */
  note(text: string): void {
    this.invocation.stderr.write(`${printable(text)}\n`)
  }

  /** Adds a step that follows the command if that succeeds, and whose failure is the command's. */
  whenDone(step: () => Promise<unknown>): void {
    this.#lastSteps.push(step)
  }

  /** Has something closed when the command ends in any way, the latest first and all before the store. */
  defer(cleanUp: () => Promise<unknown>): void {
    this.#cleanUps.unshift(cleanUp)
  }

  async finish(): Promise<void> {
    for (const step of this.signal.aborted ? [] : this.#lastSteps) await step()
  }

  async close(): Promise<void> {
    for (const cleanUp of this.#cleanUps) await cleanUp().catch(() => {})
    const store = await this.#store?.catch(() => undefined)
    await (store === this.invocation.served?.store ? store?.flush() : store?.close())
  }
}

/** `/dev/stdin`, and the `/dev/fd/63` of a shell's `<(…)`, mean the client's open files and not the node's. */
function asSeenBy(pid: number, path: string): string {
  const standard = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path)
  const descriptor = standard >= 0 ? standard : /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1]
  if (descriptor === undefined) return path
  if (platform() === 'linux') return `/proc/${pid}/fd/${descriptor}`
  throw new SkepError('USAGE', `The running node cannot open ${path}.`, { fix: 'Use - or a file in its place.' })
}

/** Shows control characters as escapes, so that other people's text cannot drive the terminal or fake a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (char) =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
