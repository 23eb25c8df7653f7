import { isSkepError } from '@skep/errors'
import { createSigner } from '@skep/secp256k1'
import type { Random } from '@skep/testing/data'

/** Gives a parser one mutated input. It may return, or refuse that with a `SkepError`, and nothing else. */
export type Attempt = (random: Random) => unknown

/** Makes the valid inputs. What it passes to `onEnd` runs after the last attempt. */
export type Target = (onEnd: (task: () => unknown) => void) => Attempt | Promise<Attempt>

export const signer = createSigner('11'.repeat(32))
export const otherSigner = createSigner('22'.repeat(32))
export const secret = '33'.repeat(32)

/** Runs every step even if one is refused, so that an early check hides no later parser. Then throws the refusal. */
export async function tryAll(...steps: (() => unknown)[]): Promise<void> {
  let refusal: unknown
  for (const step of steps) {
    try {
      const result = await step()
      if (Symbol.asyncIterator in Object(result)) for await (const _ of result as AsyncIterable<unknown>);
    } catch (error) {
      if (!isSkepError(error)) throw error
      refusal = error
    }
  }
  if (refusal) throw refusal
}
