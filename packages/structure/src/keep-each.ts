import type { ReadOptions } from '@skep/store'
import { type Scope, unlessUnavailable } from './scope.js'
import { followWriters, type Writer, type Writers } from './writers.js'

/**
 * Calls `keep` once for each writer, and for those who join until `signal` aborts. Resolves when the writers that there
 * are now have been fetched.
 */
export async function keepEach(
  scope: Scope,
  writers: Writers,
  keep: (writer: Writer, options: ReadOptions) => Promise<void>,
  options: ReadOptions,
): Promise<void> {
  const started = new Map<string, Promise<void>>()
  const start = (writer: Writer): Promise<void> => {
    const keeping =
      started.get(writer.user) ?? keep(writer, options).catch((error) => scope.excuse(error, writer, options))
    started.set(writer.user, keeping)
    return keeping
  }
  async function* joined(writer: Writer): AsyncGenerator<void> {
    yield await start(writer).catch(unlessUnavailable)
  }
  const goOn = async (): Promise<void> => {
    for await (const _ of followWriters(scope, writers, joined, options));
  }
  // It ends by throwing, and each log reports its own problems.
  goOn().catch(() => {})
  await Promise.all((await writers.list(options)).map(start))
}
