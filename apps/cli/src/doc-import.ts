import { SkepError } from '@skep/errors'
import { type Command, command, type FlagValues, usageError } from './command.js'
import { parseJson } from './content.js'
import type { Context } from './context.js'
import { GATEWAY_FLAGS, withGateway } from './erebos.js'
import { namedFeed, WRITER_FLAGS } from './feed-flags.js'
import { readText } from './input.js'
import { loadSigner } from './keys.js'
import { noteName } from './names.js'

const SOURCE_FLAGS = {
  user: {
    value: 'ADDRESS',
    multiple: true,
    help: "Who wrote the old document, once for each. Default: your own key's address",
  },
  topic: { value: 'HEX', help: 'The topic that it was created with, or that of its metaFeed. Default: none' },
  file: { value: 'FILE', help: 'Take it from a file with what its toJSON() gave, and not from its feed' },
  ...GATEWAY_FLAGS,
} as const

export const importCommand: Command = withGateway(
  command({
    name: 'doc import',
    args: 'NAME',
    summary: 'Start a document of yours with the content of one that Erebos wrote',
    details: 'The old document stays as it is, and its history is not copied. There must be no document NAME yet.',
    flags: { ...SOURCE_FLAGS, ...WRITER_FLAGS },
    async run(context, [name = ''], flags) {
      const content = await readOld(context, flags)
      const { DocReader, DocWriter } = await import('@skep/doc-sync')
      const own = { bzzaccount: flags.bzzaccount, secret: flags.secret }
      const config = { ...(await namedFeed(context, name, own)), store: await context.store(), signal: context.signal }
      const existing = await DocReader.load(config)
      const isTaken = existing.heads.length > 0
      await existing.close()
      if (isTaken) {
        throw new SkepError('ALREADY_EXISTS', `You have a document ${JSON.stringify(name)} already.`, {
          fix: 'Choose another name.',
        })
      }
      const doc = await DocWriter.open({ ...config, signer: await loadSigner(context, own.bzzaccount), doc: content })
      const { heads } = doc
      await doc.close()
      await noteName(context, 'doc', name, own)
      await config.store.flush()
      await context.print(undefined, { heads })
    },
  }),
)

async function readOld(
  context: Context,
  flags: FlagValues<typeof SOURCE_FLAGS & typeof WRITER_FLAGS>,
): Promise<Record<string, unknown>> {
  const { parseErebosDoc, readErebosDoc } = await import('@skep/doc-sync/erebos')
  const { file, topic, gateway, bzzaccount } = flags
  if (file !== undefined) {
    if ((flags.user ?? topic ?? gateway) !== undefined)
      throw usageError('--file has the whole document, so it takes no --user, --topic or --gateway.', 'doc import')
    const text = await readText(context, file)
    const saved = parseJson(text, file)
    return parseErebosDoc(Array.isArray(saved) ? text : (saved as { docString: string }))
  }
  const [user = (await loadSigner(context, bzzaccount)).address, ...others] = flags.user ?? []
  const sources = others.map((user) => ({ user, topic }))
  return readErebosDoc({ store: await context.store(), feed: { user, topic }, sources, signal: context.signal })
}
