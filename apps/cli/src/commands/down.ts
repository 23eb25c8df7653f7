import { withApi, withNames } from '../api/commands.js'
import { BEE_FLAGS, readingFromBee } from '../bee/flags.js'
import { type Command, command } from '../command.js'
import { ACCESS_FLAGS, PROGRESS_FLAGS } from '../files/flags.js'
import { showProgress } from '../progress.js'

export const commands: Command[] = [
  command({
    name: 'down',
    args: 'URL [PATH]',
    summary: 'Read a stored file or folder',
    details: [
      'URL is a reference, bzz:/REFERENCE/FILE, or bzz-raw:/REFERENCE for the bare content.',
      'PATH is a file, a folder, or - for standard output. Without it, files go to the working folder under their own names, and bare content goes to standard output.',
    ].join('\n'),
    flags: { recursive: { short: 'r', help: 'Read a folder' }, ...PROGRESS_FLAGS, ...ACCESS_FLAGS, ...BEE_FLAGS },
    async run(context, [url = '', target], flags) {
      const [{ findDestination }, { download }] = await Promise.all([
        import('../files/destination.js'),
        import('../files/download.js'),
      ])
      const progress = flags.progress ? showProgress(context, 'Read') : undefined
      const options = { recursive: flags.recursive ?? false, onProgress: progress?.update }
      const path = await readingFromBee(context, flags.bee, async () =>
        download(context, await findDestination(context, url, flags), target, options),
      )
      progress?.finish()
      if (path !== undefined) await context.print(undefined, { path })
    },
  }),
].map((each) => withApi(withNames(each)))
