import { SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import {
  type AppendOptions,
  type FeedUpdate,
  LogSet,
  type LogSetConfig,
  nextTimestamp,
  parseJson,
  type SpaceConfig,
  Structure,
  toJson,
} from '@skep/structure'

export interface Expense {
  what: string
  cents: number
  time: number
}

/** Another writer's bytes can be anything. What this refuses is reported in `problems`, and left out. */
function decode({ payload }: FeedUpdate): Expense {
  const { what, cents, time } = Object(parseJson(payload))
  if (typeof what === 'string' && Number.isSafeInteger(cents) && Number.isFinite(time)) return { what, cents, time }
  throw new SkepError('MALFORMED', 'It is not an expense.')
}

/** What a group has spent, and who paid. */
export class Ledger extends Structure {
  readonly #logs: LogSet<Expense>
  #latest = 0

  constructor(config: LogSetConfig | SpaceConfig) {
    const logs = new LogSet(config, { name: 'example/ledger/1', decode })
    super(logs)
    this.#logs = logs
  }

  async append(what: string, cents: number, options?: AppendOptions): Promise<void> {
    this.#latest = nextTimestamp(this.#latest)
    const payload = toJson({ what, cents, time: this.#latest })
    await this.#logs.append(() => [{ payload }], options)
  }

  /** Everybody's expenses, oldest first. */
  async *iterate(options?: ReadOptions): AsyncGenerator<Expense & { payer: string }> {
    for await (const { value, author } of this.#logs.iterate((a, b) => a.time - b.time, options))
      yield { ...value, payer: author }
  }

  /** The expenses that there are, and then each new one. */
  async *follow(options?: ReadOptions): AsyncGenerator<Expense & { payer: string }> {
    for await (const { value, author } of this.#logs.follow(options)) yield { ...value, payer: author }
  }

  resolveForks(options?: AppendOptions): Promise<number> {
    return this.#logs.resolveForks(options)
  }
}
