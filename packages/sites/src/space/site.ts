import { isSkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { type FeedFork, type Format, Log, type SpaceAccess, type Writer } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { PerWriter } from '@skep/structure/internal/many-writers'
import { type Known, Site, type Snapshot, type Version } from '../site.js'
import { replay } from './replay.js'
import { decodeStep, digestOf, inOrder, type Placed, type Step } from './step.js'

/** A step, and the last step of each key up to it and before it. */
export interface Moment {
  step: Placed
  version: Version
  lasts: Placed[]
  earlier: Placed[]
}

/** A snapshot, with what the next step needs to know of it. */
export interface Reached {
  snapshot: Snapshot
  lasts: Placed[]
  /** False if a step was left out because its files could not be had, which they may be elsewhere. */
  isWhole: boolean
}

const FORMAT = 'skep/site'

/**
 * A site that all the writers of a space change. Each key has a log of steps, and the files are what all the steps give
 * in order. A step whose author had seen exactly those before it has that result as its root, so few are ever replayed.
 */
export class SpaceSite extends Site {
  readonly space: SpaceAccess
  readonly logs: PerWriter<{ log: Log<Step> }>

  constructor(known: Known, reference: string) {
    super(known, reference)
    this.space = known.space as SpaceAccess
    this.logs = this.logsOf({ decode: decodeStep })
  }

  get owner(): undefined {
    return undefined
  }

  /** The site's logs with another format. */
  logsOf<T>(format: Format<T>): PerWriter<{ log: Log<T> }> {
    const config = { space: this.space, name: this.reference, hold: `${this.hold}/versions` }
    const named = { ...format, name: FORMAT }
    return new PerWriter(config, FORMAT, (one, scope) => ({ log: new Log(one, named, scope) }), this.known.scope)
  }

  async length(options: ReadOptions): Promise<number> {
    const lengths = await this.logs.each(({ log }) => log.length(options), options)
    return lengths.reduce((a, b) => a + b, 0)
  }

  async outlines(options: ReadOptions): Promise<string[]> {
    return (await collect(this.backwards(options))).flatMap(({ step: { base, root } }) => (base ? [base, root] : root))
  }

  async keepVersions(options: ReadOptions): Promise<void> {
    for await (const _ of this.backwards(options));
  }

  forks(options: ReadOptions): Promise<FeedFork[]> {
    return this.logs.forks(options)
  }

  /** All the steps, the latest first. */
  async *backwards(given: ReadOptions): AsyncGenerator<Moment> {
    const options = readOptions(given)
    const sources = await this.logs.pages(({ log }, writer) => stepsOf(log, writer, options), options)
    const heads = await Promise.all(sources.map(async (source) => (await source.next()).value?.[0]))
    const present = (): Placed[] => heads.filter((head) => head !== undefined)
    try {
      for (let lasts = present(); lasts.length > 0; ) {
        const step = lasts.reduce((a, b) => (inOrder(a, b) > 0 ? a : b))
        const at = heads.indexOf(step)
        heads[at] = (await sources[at]?.next())?.value?.[0]
        const { root, timestamp, author } = step
        const version = { version: lasts.reduce((sum, { index }) => sum + index + 1, -1), root, timestamp, author }
        const earlier = present()
        yield { step, version, lasts, earlier }
        lasts = earlier
      }
    } finally {
      for (const source of sources) source.return().catch(() => {})
    }
  }

  /** The files after the step with a number, or after all. */
  async reach(wanted: number | undefined, options: ReadOptions): Promise<Reached | undefined> {
    let [last, isWhole] = [undefined as Moment | undefined, true]
    const excuse = (error: unknown, { index, user }: Placed): Promise<undefined> => {
      isWhole &&= !isSkepError(error, 'CHUNK_MISSING')
      return this.excuse(error, index, options, user)
    }
    let manifest = await this.manifestAt(undefined, options)
    const unseen: Placed[] = []
    for await (const moment of this.backwards(options)) {
      const { step, version, earlier } = moment
      if (wanted !== undefined && version.version > wanted) continue
      last ??= moment
      if (step.seen !== digestOf(this.space.keyring.locator, earlier)) unseen.push(step)
      else {
        const whole = await this.manifestAt(step.root, options).catch((error) => excuse(error, step))
        if (whole === undefined) continue
        manifest = whole
        break
      }
    }
    if (last === undefined || (wanted !== undefined && last.version.version !== wanted)) return undefined
    const contents = await replay(this, manifest, unseen.reverse(), excuse, options)
    return { snapshot: { ...last.version, ...contents }, lasts: last.lasts, isWhole }
  }

  protected async find(wanted: number | undefined, options: ReadOptions): Promise<Snapshot | undefined> {
    return (await this.reach(wanted === undefined ? undefined : checkInteger('version', wanted), options))?.snapshot
  }

  protected async timeOf(wanted: number, options: ReadOptions): Promise<number | undefined> {
    for await (const { version } of this.backwards(options)) if (version.version <= wanted) return version.timestamp
    return undefined
  }
}

async function* stepsOf(log: Log<Step>, writer: Writer, options: ReadOptions): AsyncGenerator<Placed[], void> {
  const { user, member: author = user } = writer
  for await (const { index, value } of log.iterate({ ...options, reverse: true }))
    yield [{ ...value, user, author, index }]
}
