import { isSkepError } from '@skep/errors'
import { followReference } from '@skep/manifest'
import type { Context } from '../context.js'
import { listNames, mayBePrivate } from './private-names.js'

/** Names the files that may be private in the plain folders and sites among some holds, and those below them. */
export async function warnOfPrivateFiles(context: Context, holds: readonly string[]): Promise<void> {
  const store = await context.store()
  const below = (await Promise.all(holds.map((hold) => store.holds.list(hold)))).flat()
  const references = new Set(below.flatMap(({ name }) => /^(?:manifest|site)\/([\da-f]{64})/.exec(name)?.[1] ?? []))
  const reading = { local: true, signal: context.signal }
  for (const reference of references) {
    const found = new Set<string>()
    try {
      const { manifest } = await followReference(store, reference, reading)
      for await (const { path } of manifest?.walk('', reading) ?? []) {
        const names = path.split('/')
        const at = names.findIndex(mayBePrivate)
        if (at >= 0) found.add(names.slice(0, at + 1).join('/') + (at + 1 < names.length ? '/' : ''))
      }
    } catch (error) {
      // An encrypted or protected folder cannot be read by its hold's name, here or by anyone else.
      if (!isSkepError(error)) throw error
    }
    if (found.size > 0) context.note(`Warning: ${reference} has files that may be private: ${listNames([...found])}`)
  }
}
