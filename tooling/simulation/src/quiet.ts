import assert from 'node:assert/strict'
import { delay } from '@skep/internal/async'
import type { Weather } from './weather.js'

/** Longer than any timeout and any back-off, one after the other. */
export const SETTLING_TIME: number = 10 * 60 * 1000
/** The slowest links, to a device with no cache, take several. */
const MOST_ROUNDS = 40

export async function untilQuiet(weather: Weather): Promise<void> {
  for (let round = 0, messages = -1; messages !== weather.messages; round++) {
    assert.ok(round < MOST_ROUNDS, 'Messages are still being sent.')
    messages = weather.messages
    await delay(SETTLING_TIME)
  }
}
