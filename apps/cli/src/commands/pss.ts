import { checkLimit } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, toHex } from '@skep/hex'
import { LARGEST_MESSAGE, type Message, stringToTopic } from '@skep/pss'
import { take, tap } from 'rxjs'
import { type Command, command, parseInteger, usageError } from '../command.js'
import { type Context, printable } from '../context.js'
import { readSecret } from '../credentials.js'
import { runningDaemon } from '../daemon/running.js'
import { follow } from '../follow.js'
import { isTerminal, readStart } from '../input.js'

const ABOUT_TOPICS = 'TOPIC is a name, or 0x and the 8 or 64 hex digits of a topic.'
const LONGEST_TTL = 300
/** Peers choose how fast messages come, so those that wait for a stalled pipe must not be kept without end. */
const LARGEST_BACKLOG = 32 << 20
const MESSAGE_OVERHEAD = 1024

export const commands: Command[] = [
  command({
    name: 'pss id',
    summary: "Print the running node's public key and address, which others need to send it messages",
    async run(context) {
      const { publicKey, baseAddr: address } = runningDaemon(context).pss
      await context.print(`Key      ${publicKey}\nAddress  ${address}`, { publicKey, address })
    },
  }),
  command({
    name: 'pss topic',
    args: 'NAME',
    summary: 'Print the topic that a name stands for',
    async run(context, [name = '']) {
      const topic = stringToTopic(name)
      await context.print(`0x${topic}`, { topic })
    },
  }),
  command({
    name: 'pss send',
    args: 'TOPIC [MESSAGE]',
    summary: "Send a message through the running node's peers",
    details: `${ABOUT_TOPICS} Without MESSAGE, the bytes of --file or standard input are sent. Only nodes that are listening get it.`,
    flags: {
      to: { value: 'PUBLIC_KEY', help: 'Sign it, and encrypt it for this key, as "skep pss id" prints it' },
      secret: { value: 'FILE', help: 'Encrypt it with the 64 hex digits in this file' },
      raw: { help: 'Send it unencrypted and unsigned' },
      address: { value: 'HEX', help: "All or the start of the recipient's address. Default: every node" },
      ttl: { value: 'SECONDS', help: `When nodes drop it, at most ${LONGEST_TTL}. Default: 60` },
      file: { value: 'FILE', help: 'Take the message from a file' },
    },
    async run(context, [name = '', text], flags) {
      const { to: publicKey, address = '' } = flags
      if ([publicKey, flags.secret, flags.raw || undefined].filter((given) => given !== undefined).length !== 1) {
        throw usageError('Give one of --to, --secret and --raw.', 'pss send')
      }
      const seconds = parseInteger('--ttl', flags.ttl)
      if (seconds !== undefined && (seconds < 1 || seconds > LONGEST_TTL)) {
        throw usageError(`--ttl must be from 1 to ${LONGEST_TTL} seconds, but is ${seconds}.`, 'pss send')
      }
      const { pss } = runningDaemon(context)
      const topic = toTopic(name)
      const secret = await readSecret(context, flags.secret)
      const message = await readMessage(context, text, flags.file)
      const options = { ttl: seconds && seconds * 1000, client: context, signal: context.signal }
      if (publicKey !== undefined) await pss.send({ publicKey, address }, topic, message, options)
      else if (secret !== undefined) await pss.send({ secret, address }, topic, message, options)
      else await pss.sendRaw(address, topic, message, options)
      await context.print(undefined, { topic, size: message.length })
    },
  }),
  command({
    name: 'pss listen',
    args: 'TOPIC',
    summary: 'Print the messages that reach the running node on a topic, until interrupted',
    details: `${ABOUT_TOPICS} Each line has the sender's key, or else the kind of message, and then the text, or hex if it is not text.`,
    flags: {
      secret: { value: 'FILE', help: 'Also open messages encrypted with the 64 hex digits in this file' },
      raw: { help: 'Also print unencrypted messages, which anybody can send' },
      count: { value: 'N', help: 'Stop after this many' },
    },
    async run(context, [name = ''], flags) {
      const count = parseInteger('--count', flags.count) ?? Infinity
      const { pss } = runningDaemon(context)
      const topic = toTopic(name)
      const secret = await readSecret(context, flags.secret)
      let backlog = 0
      const messages = pss.subscribe(topic, { raw: flags.raw, secret }).pipe(
        take(count),
        tap(({ payload }) => {
          backlog += payload.length + MESSAGE_OVERHEAD
          checkLimit('size of the messages waiting to be printed', backlog, LARGEST_BACKLOG)
        }),
      )
      const following = follow(context, messages, async (message) => {
        await printMessage(context, message)
        backlog -= message.payload.length + MESSAGE_OVERHEAD
      })
      context.note(`Listening on topic 0x${topic}.`)
      await following
    },
  }),
]

function toTopic(name: string): string {
  return /^0x([\da-f]{8}|[\da-f]{64})$/i.test(name) ? name.slice(2).toLowerCase() : stringToTopic(name)
}

async function readMessage(context: Context, text: string | undefined, file: string | undefined): Promise<Uint8Array> {
  if (text !== undefined && file !== undefined) throw usageError('Give MESSAGE or --file, not both.', 'pss send')
  const path = file ?? '-'
  const isGiven = text !== undefined || isTerminal(context, path)
  const message = isGiven ? encodeUtf8(text ?? '') : await readStart(context, path, LARGEST_MESSAGE + 1)
  if (message.length === 0) throw usageError('There is no message to send.', 'pss send')
  return message
}

function printMessage(context: Context, { payload, ...about }: Message): Promise<void> {
  const [text, hex] = [asText(payload), toHex(payload)]
  const shown = text === undefined ? `0x${hex}` : printable(text.replace(/\r?\n$/, ''))
  return context.print(`${about.from ?? about.kind}  ${shown}`, { ...about, text, payload: hex })
}

function asText(bytes: Uint8Array): string | undefined {
  try {
    return decodeUtf8(bytes)
  } catch {
    return undefined
  }
}
