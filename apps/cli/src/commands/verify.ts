import { isSkepError } from '@skep/errors'
import { isUnavailable, type Store, type VerifyReport, verifyStore } from '@skep/store'
import { resolveName } from '../api/connect.js'
import { ENS_FLAGS } from '../api/flags.js'
import { type Command, command } from '../command.js'
import { printable } from '../context.js'

type Problem = VerifyReport['problems'][number]

export const commands: Command[] = [
  command({
    name: 'verify',
    args: '[REFERENCE...]',
    summary: 'Check every file, and every chunk against its hash or signature',
    details:
      'Each REFERENCE is also checked to be here whole, with all its files. The exit code is 1 if anything stays damaged or missing.',
    flags: ENS_FLAGS,
    async run(context, given, flags) {
      const references = await Promise.all(given.map((text) => resolveName(context, text, flags)))
      const store = await context.store()
      const report = await verifyStore(store, { signal: context.signal })
      const { checked, problems, files = [] } = report
      for (const reference of references) {
        for await (const address of missingChunks(store, reference, context.signal)) {
          if (!problems.some((known) => known.address === address))
            problems.push({ address, problem: 'missing', holds: [], repaired: false })
        }
      }

      const left = problems.filter(({ repaired }) => !repaired).length
      const summary = `${checked} chunks checked, ${left === 0 ? 'all sound' : `${left} damaged or missing`}`
      const lines = [...files.map(({ file, problem }) => `${file} is ${problem}`), ...problems.map(describe), summary]
      await context.print(lines.join('\n'), report)
      if (left + files.length === 0) return 0
      context.note(
        'To recover, run "skep repair". Storing the same content again, or importing a backup, mends chunks too.',
      )
      return 1
    },
  }),
]

/** A parent that is missing ends the walk, since nothing below it is known. */
async function* missingChunks(store: Store, text: string, signal: AbortSignal): AsyncGenerator<string> {
  const [{ listChunks, parseBzzUrl }, { isMeantAsRaw }] = await Promise.all([
    import('@skep/manifest'),
    import('../files/destination.js'),
  ])
  const url = parseBzzUrl(text)
  const options = { raw: await isMeantAsRaw(store, url), signal }
  try {
    for await (const address of listChunks(store, [url.reference], options))
      if (!(await store.has(address))) yield address
  } catch (error) {
    if (!isSkepError(error) || !isUnavailable(error) || typeof error.details.address !== 'string') throw error
    yield error.details.address
  }
}

function describe({ address, problem, holds, repaired }: Problem): string {
  return printable(
    `${address} ${problem}${holds.length > 0 ? `, in ${holds.join(', ')}` : ''}${repaired ? ': repaired' : ''}`,
  )
}
