import { EventEmitter, once } from 'node:events'
import { invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import type { Pss } from '@skep/pss'
import { readBody } from '../http/body.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { BeeContext } from './context.js'
import { answerWith, done, notOffered } from './protocol.js'
import { SUBSCRIBING_TIME, subscribe } from './subscriptions.js'

const LARGEST_MESSAGE = 4000

/** `/pss`, carried by Skep's own messages. Without a recipient the topic is the key, as in Bee. */
export function messageRoutes({ postage }: BeeContext, given: Pss | undefined): Routes {
  /** By topic: how many subscribers there are, and an event for each new one. */
  const subscribers = new Map<string, number>()
  const joining = new EventEmitter().setMaxListeners(0)

  function requirePss(): Pss {
    if (given === undefined) throw notOffered('pss', 'the gateway was started without it')
    return given
  }

  return createRoutes()
    .post('/pss/send/:topic/:targets', async (exchange) => {
      const [pss, topic] = [requirePss(), topicOf(exchange)]
      const targets = exchange.req.param('targets').toLowerCase().split(',')
      if (!targets.every((target) => /^([\da-f]{2}){1,3}$/.test(target)))
        throw invalidArgument('The targets', '1 to 3 bytes in hex each, with commas between', targets.join(','))
      await postage.batchOf(exchange).catch(answerWith({ BATCH_NOT_FOUND: 400 }))
      const publicKey = exchange.req.query('recipient')
      const own = targets.find((target) => pss.baseAddr.startsWith(target))
      // Bee, too, sends to just one of the targets.
      const address = own ?? targets[0]
      const to = publicKey ? { publicKey, anonymous: true, address } : { secret: topic, address }
      const message = await readBody(exchange, LARGEST_MESSAGE)
      if (own !== undefined && !subscribers.has(topic))
        await once(joining, topic, { signal: AbortSignal.timeout(SUBSCRIBING_TIME) }).catch(() => {})
      await pss.send(to, topic, message, { echo: true, signal: exchange.req.raw.signal })
      return done(201)
    })
    .get('/pss/subscribe/:topic', (exchange) => {
      const topic = topicOf(exchange)
      const messages = requirePss().subscribe(topic, { secret: topic, neighbourhood: true })
      return subscribe(exchange, (send) => {
        const subscription = messages.subscribe(({ payload }) => send(payload))
        subscribers.set(topic, (subscribers.get(topic) ?? 0) + 1)
        joining.emit(topic)
        return () => {
          subscription.unsubscribe()
          const left = (subscribers.get(topic) as number) - 1
          if (left > 0) subscribers.set(topic, left)
          else subscribers.delete(topic)
        }
      })
    })
}

function topicOf(exchange: Exchange): string {
  return toHex(keccak256(encodeUtf8(exchange.req.param('topic') ?? '')))
}
