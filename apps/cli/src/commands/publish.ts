import type { CheckOptions, PublishPlan, Tally } from '@skep/bee'
import { isSkepError, SkepError } from '@skep/errors'
import { isHex, normalizeHex } from '@skep/hex'
import { resolveName } from '../api/connect.js'
import { type ApiFlags, ENS_FLAGS } from '../api/flags.js'
import { BATCH_FLAGS, BEE_FLAGS, openBee } from '../bee/flags.js'
import { type Command, command, type FlagValues, usageError } from '../command.js'
import { type Context, printable } from '../context.js'
import { formatBytes, showProgress } from '../progress.js'

const SENDING_FLAGS = {
  'dry-run': {
    help: 'Send nothing: say what would be sent, and the depth that it needs. Fails if --batch lacks that',
  },
  again: { help: 'Also send what was published before' },
  check: { help: 'Afterwards, fetch every chunk back from the node' },
  progress: { help: 'Show progress on standard error. Default: on a terminal' },
} as const

export const PUBLISH_FLAGS: typeof BEE_FLAGS & typeof BATCH_FLAGS & typeof SENDING_FLAGS = {
  ...BEE_FLAGS,
  ...BATCH_FLAGS,
  ...SENDING_FLAGS,
}

export const commands: Command[] = [
  command({
    name: 'publish',
    args: '[HOLD...]',
    summary: 'Send holds to Swarm through a Bee node',
    details: [
      'A HOLD is a name from "skep holds", which covers those below it, a reference from "skep up", or a site\'s URL.',
      'Anyone can read what is published unencrypted, and it cannot be taken back.',
      'If it stops, run it again, with the same batch or another: what Swarm has is not sent twice.',
    ].join('\n'),
    flags: {
      ...BEE_FLAGS,
      ...BATCH_FLAGS,
      ...ENS_FLAGS,
      all: { help: 'Every hold in the store' },
      ...SENDING_FLAGS,
    },
    run: publishHolds,
  }),
]

/** Resolves to the exit code of a dry run. */
export async function publishHolds(
  context: Context,
  names: readonly string[],
  flags: FlagValues<typeof PUBLISH_FLAGS> & ApiFlags & { all?: boolean },
): Promise<number | undefined> {
  if (flags.bee === undefined) throw usageError('Name a Bee node with --bee URL.', 'publish')
  if (Boolean(flags.all) === names.length > 0) throw usageError('Name the holds to publish, or give --all.', 'publish')
  if (flags.batch === undefined && !flags['dry-run'])
    throw usageError('Give the --batch that pays, or ask --dry-run for the depth to buy.', 'publish')
  const [{ planPublish, publish, checkPublished }, remote] = [
    await import('@skep/bee'),
    await openBee(context, flags.bee, flags),
  ]
  const store = await context.store()
  const holds = flags.all
    ? (await store.holds.list()).map(({ name }) => name)
    : (await Promise.all(names.map((name) => holdsNamed(context, name, flags)))).flat()
  await (await import('../files/private-in-holds.js')).warnOfPrivateFiles(context, holds)
  const options = { store, remote, holds, again: flags.again, signal: context.signal }

  if (flags['dry-run']) {
    const plan = await planPublish(options).catch(nameHold(context))
    await context.print(describePlan(plan), plan)
    return plan.batch && !plan.fits ? 1 : 0
  }
  const isShown = flags.progress ?? Boolean(context.invocation.stderr.isTTY)
  const plan = await withProgress(context, isShown && 'Sent', (onProgress) =>
    publish({ ...options, onProgress }).catch(nameHold(context)),
  )
  if (flags.check) {
    const { missing, forks } = await withProgress(context, isShown && 'Checked', (onProgress) =>
      checkPublished({ ...options, onProgress }),
    )
    if (forks.length > 0) {
      throw new SkepError(
        'SLOT_TAKEN',
        `Swarm has other chunks, signed with the same key, at ${forks.length} of the addresses.`,
        {
          fix: 'The key has written on two devices. The store has both sides: run the "resolve" command of that structure.',
          details: { forks },
        },
      )
    }
    if (missing.length > 0) {
      throw new SkepError(
        'CHUNK_MISSING',
        `The node could not retrieve ${missing.length} of the chunks, such as ${missing[0]}.`,
        {
          fix: 'Publish again, which sends just those.',
          details: { missing },
        },
      )
    }
  }
  const text = `Published ${describe(plan.pending)}${earlier(plan)}.${flags.check ? ' All can be retrieved.' : ''}`
  await context.print(text, { ...plan, checked: flags.check ?? false })
  return undefined
}

/** A reference stands only for the holds that are named after it. Any other that has its root may have much else. */
async function holdsNamed(context: Context, given: string, flags: ApiFlags): Promise<string[]> {
  const [store, name] = [await context.store(), given.replace(/^bzz:\/+([^/]+)\/?$/i, '$1')]
  if ((await store.holds.list(name)).length > 0) return [name]
  const reference = await resolveName(context, name, flags)
  if (!isHex(reference, 32) && !isHex(reference, 64)) return [name]
  const address = normalizeHex(reference).slice(0, 64)
  const holders = (await store.holds.of(address)).map((hold) => hold.name)
  const own = holders.filter((holder) => holder.endsWith(`/${address}`))
  if (own.length > 0) return own
  throw new SkepError('NOT_FOUND', `No hold is named after ${address}.`, {
    fix: holders.length > 0 ? `It is part of: ${printable(holders.join(', '))}.` : 'See "skep holds".',
  })
}

/** For `catch`. The library names a chunk that Bee cannot take, but it is holds that the user chooses among. */
function nameHold(context: Context): (error: unknown) => Promise<never> {
  return async (error) => {
    if (!isSkepError(error, 'CHUNK_INVALID') || typeof error.details.address !== 'string') throw error
    const holds = await (await context.store()).holds.of(error.details.address)
    if (holds.length === 0) throw error
    const fix = `It is in ${holds.map(({ name }) => name).join(', ')}.`
    throw new SkepError('CHUNK_INVALID', error.message, { fix, cause: error })
  }
}

async function withProgress<T>(
  context: Context,
  label: string | false,
  work: (onProgress: CheckOptions['onProgress']) => Promise<T>,
): Promise<T> {
  const progress = label ? showProgress(context, label) : undefined
  return work((done, total) => progress?.update(done.bytes, total.bytes)).finally(progress?.finish)
}

function describePlan(plan: PublishPlan): string {
  const { pending, depthNeeded, batch, fits } = plan
  if (plan.wrapped && !fits)
    return `Would send ${describe(pending)}${earlier(plan)}. This mutable batch has had a full bucket, so that may evict data.`
  const verdict = batch ? `; this one has depth ${batch.depth}, which is ${fits ? 'enough' : 'too little'}` : ''
  return `Would send ${describe(pending)}${earlier(plan)}. That needs a batch of depth ${depthNeeded}${verdict}.`
}

function earlier({ total, pending }: PublishPlan): string {
  return total.chunks > pending.chunks ? `, leaving out ${total.chunks - pending.chunks} published before` : ''
}

function describe({ chunks, bytes }: Tally): string {
  return `${chunks} ${chunks === 1 ? 'chunk' : 'chunks'} (${formatBytes(bytes)})`
}
