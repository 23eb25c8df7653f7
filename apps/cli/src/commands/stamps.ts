import type { Purchase } from '@skep/postage'
import { BEE_FLAGS } from '../bee/flags.js'
import { openSeller, type Seller } from '../bee/seller.js'
import { type Command, command, type FlagValues, parseInteger, usageError } from '../command.js'
import { type Context, printable } from '../context.js'
import { KEY_FLAGS } from '../keys.js'

const PAYMENT_FLAGS = {
  days: { value: 'N', help: "Pay for this many days at today's price" },
  amount: { value: 'PLUR', help: 'Or pay this much for each chunk. 1 BZZ is 10^16 PLUR' },
  'dry-run': { help: 'Print what it would cost, and pay nothing' },
  ...BEE_FLAGS,
} as const

const WHERE =
  "With --bee, the node pays from its wallet with real tokens. Without, this uses the store's own ledger of play money, whose batches count only on this node."
const BLOCKS_PER_DAY = 17_280n
/** Five minutes more, since a batch must still have a whole day left when its transaction is mined. */
const SPARE_BLOCKS = 60n

export const commands: Command[] = [
  command({
    name: 'stamps buy',
    summary: 'Buy a postage batch and print its id',
    details: `${WHERE}\n"skep publish --dry-run" tells the depth that your data needs.`,
    flags: {
      depth: { value: 'N', help: 'Room for 2^N chunks at the very most; 17 or more' },
      ...PAYMENT_FLAGS,
      label: { value: 'TEXT', help: 'A name to know it by' },
      mutable: { help: 'Let new chunks take the place of old ones when it is full' },
      ...KEY_FLAGS,
    },
    async run(context, _, flags) {
      const depth = parseInteger('--depth', flags.depth)
      if (depth === undefined || depth < 17 || depth > 48)
        throw usageError('Give a --depth from 17 to 48.', 'stamps buy')
      const seller = await openSeller(context, flags)
      const amount = await amountOf(seller, flags, 'stamps buy')
      if (flags['dry-run']) return printCost(context, amount, depth)
      const batch = await seller.buy({ amount, depth, immutable: !flags.mutable, label: flags.label })
      await context.print(batch.id, toJson(batch))
    },
  }),
  command({
    name: 'stamps list',
    summary: 'List postage batches, with how full they are and how long they last',
    details: 'A batch is as full as its fullest bucket.',
    flags: { ...BEE_FLAGS, bzzaccount: { value: 'KEY', help: 'Only the local batches of this key' } },
    async run(context, _, flags) {
      for (const batch of await (await openSeller(context, flags)).list()) await printBatch(context, batch)
    },
  }),
  command({
    name: 'stamps topup',
    args: 'BATCH',
    summary: 'Make a batch last longer',
    details: WHERE,
    flags: PAYMENT_FLAGS,
    async run(context, [id = ''], flags) {
      const seller = await openSeller(context, flags)
      const amount = await amountOf(seller, flags, 'stamps topup')
      if (flags['dry-run']) return printCost(context, amount, (await seller.get(id)).depth)
      await printBatch(context, await seller.topUp(id, amount))
    },
  }),
  command({
    name: 'stamps dilute',
    args: 'BATCH',
    summary: 'Make room in a batch',
    details: 'Each level doubles its room and halves the time that it has left, which must stay above a day.',
    flags: { depth: { value: 'N', help: 'The new depth' }, ...BEE_FLAGS },
    async run(context, [id = ''], flags) {
      const depth = parseInteger('--depth', flags.depth)
      if (depth === undefined) throw usageError('Give the new --depth.', 'stamps dilute')
      await printBatch(context, await (await openSeller(context, flags)).dilute(id, depth))
    },
  }),
]

async function amountOf(seller: Seller, flags: FlagValues<typeof PAYMENT_FLAGS>, name: string): Promise<bigint> {
  const text = flags.days ?? flags.amount
  if (text === undefined || (flags.days !== undefined && flags.amount !== undefined))
    throw usageError('Give either --days or --amount.', name)
  if (!/^0*[1-9]\d{0,59}$/.test(text))
    throw usageError(
      `--${flags.days ? 'days' : 'amount'} must be a whole number above 0, but is ${JSON.stringify(text)}.`,
      name,
    )
  return flags.days ? (BigInt(text) * BLOCKS_PER_DAY + SPARE_BLOCKS) * (await seller.price()) : BigInt(text)
}

function printCost(context: Context, amount: bigint, depth: number): Promise<void> {
  const cost = amount << BigInt(depth)
  const text = `${(Number(cost) / 1e16).toLocaleString('en', { maximumSignificantDigits: 4 })} BZZ`
  return context.print(`${text}: ${amount} PLUR for each of 2^${depth} chunks`, {
    amount: String(amount),
    depth,
    cost: String(cost),
  })
}

function printBatch(context: Context, batch: Purchase): Promise<void> {
  const { id, depth, utilization, capacity, ttl, immutable, label } = batch
  const left =
    ttl < 0
      ? 'no expiry'
      : ttl < 86_400
        ? `${(ttl / 3600).toFixed(1)} hours left`
        : `${(ttl / 86_400).toFixed(1)} days left`
  const columns = [
    id,
    `depth ${depth}`,
    `${Math.ceil((100 * utilization) / capacity)}% full`,
    left,
    immutable ? 'immutable' : 'mutable',
  ]
  return context.print([...columns, printable(label)].join('  ').trimEnd(), toJson(batch))
}

function toJson(batch: Purchase): object {
  return { ...batch, amount: String(batch.amount) }
}
