import { SkepError } from '@skep/errors'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { decodeRow, encodeRow } from './catalogue.js'
import type { AppendOptions } from './format.js'
import { LogSet } from './log-set.js'
import { readOptions, type Scope } from './scope.js'
import type { SpaceAccess } from './space.js'

/** The names of a space's structures of one kind, such as its channels. Each key lists those that it has written to. */
export class Names {
  readonly #space: SpaceAccess
  readonly #logs: LogSet<string>
  /** As `<key> <name>`, those that are known to be listed. */
  readonly #added = new Set<string>()

  /** @param owner - Hears of its problems. */
  constructor(space: SpaceAccess, kind: string, owner: Scope) {
    this.#space = space
    this.#logs = new LogSet({ space, name: kind }, { name: 'skep/names', decode: ({ payload }) => decodeName(payload) })
    this.#logs.problems.subscribe((problem) => owner.report(problem))
    owner.problems.subscribe({ complete: () => this.#logs.close() })
  }

  /** Call it before writing to the structure. It appends only the first time. */
  async add(name: string, { signal, timeout, local }: AppendOptions): Promise<void> {
    const user = this.#space.signer.address
    if (this.#added.has(`${user} ${name}`)) return
    const log = this.#logs.logOf(user)
    const options = { signal, timeout, local }
    await log.append(async (to) => {
      const listed = await collect(log.iterate({ ...options, to }))
      return listed.some(({ value }) => value === name) ? [] : [{ payload: encodeRow([name]) }]
    }, options)
    this.#added.add(`${user} ${name}`)
  }

  /** Sorted, and each once. */
  async list(options: ReadOptions): Promise<string[]> {
    const records = await collect(this.#logs.iterate(() => 0, readOptions(options)))
    return [...new Set(records.map(({ value }) => value))].sort()
  }

  /** Those that there are, then each new one. A name may come more than once. */
  async *follow(options: ReadOptions): AsyncGenerator<string> {
    for await (const { value } of this.#logs.follow(options)) yield value
  }
}

export function decodeName(payload: Uint8Array): string {
  const [name] = decodeRow(payload, 'name in a space')
  if (typeof name === 'string' && name !== '' && name.length <= LONGEST_NAME && !/\p{Cs}/u.test(name)) return name
  throw new SkepError('MALFORMED', `It is not a name of 1 to ${LONGEST_NAME} characters.`)
}

const LONGEST_NAME = 1024
