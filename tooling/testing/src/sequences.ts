import { onTestFinished } from 'vitest'

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = []
  for await (const item of items) all.push(item)
  return all
}

/** An array that fills with what `source` emits until the test ends. Wait on it with `expect.poll`. */
export function record<T>(source: { subscribe(next: (value: T) => void): { unsubscribe(): void } }): T[] {
  const values: T[] = []
  const subscription = source.subscribe((value) => values.push(value))
  onTestFinished(() => subscription.unsubscribe())
  return values
}
