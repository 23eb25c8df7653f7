import { cpSync } from 'node:fs'
import { join } from 'node:path'
import * as Automerge from '@automerge/automerge'
import { Repo } from '@automerge/automerge-repo'
import { NodeFSStorageAdapter } from '@automerge/automerge-repo-storage-nodefs'
import { inTurns, median, report } from '@skep/bench'
import { DocReader, DocSubscriber, DocWriter, splice, updateText } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'

export interface Trace {
  txns: { patches: [position: number, deleted: number, inserted: string][] }[]
  endContent?: string
}

type Content = { text: string }

const signer = createSigner()
const feed = { user: signer.address, name: 'bench' }
/** So many of the last keystrokes are typed into automerge-repo too, and seen by the live reader one by one. */
const LAST_KEYSTROKES = 20
const PASTE = 'All work and no play. '.repeat(2500)

const EDITS: Record<string, [rounds: number, edit: (d: Content, round: number) => void]> = {
  'one keystroke': [9, (d) => splice(d, ['text'], 100, 0, 'x')],
  'a mark': [5, (d, round) => Automerge.mark(d, ['text'], { start: round, end: 90 }, 'bold', round)],
  'a block split': [5, (d) => Automerge.splitBlock(d, ['text'], 50, { type: 'paragraph', parents: [] })],
  'a paste of 55 KB': [3, (d) => splice(d, ['text'], 100, 0, PASTE)],
}

export async function measureTyping({ txns, endContent }: Trace, folder: string): Promise<void> {
  const [unclosed, closed] = [join(folder, 'unclosed'), join(folder, 'closed')]
  const [store, relay] = [await openStore({ name: unclosed }), await openStore()]
  const link = store.connect(relay)
  const doc = await DocWriter.open<Content>({ store, signer, feed, doc: { text: '' } })
  const type = async (keystrokes: Trace['txns']): Promise<void> => {
    for (const keystroke of keystrokes) {
      doc.change(editOf(keystroke))
      await doc.push()
    }
    await link.flushed()
  }
  const last = txns.slice(-LAST_KEYSTROKES)
  await type(txns.slice(0, -LAST_KEYSTROKES))
  const earlier = Automerge.save(doc.value)
  const live = await DocSubscriber.open<Content>({ store: await deviceOn(relay), feed })
  await type(last)
  const check = ({ text }: Content): void => {
    if (text !== (endContent ?? doc.value.text)) throw new Error('The text is not the one that was recorded.')
  }
  await new Promise((resolve) => live.subscribe(({ text }) => text === doc.value.text && resolve(text)))
  for (const { value } of [doc, live]) check(value)
  await live.close()
  await store.close()
  report('stored on a relay, for each keystroke', (await relay.stats()).bytes / txns.length, 'B', { atMost: 400 })

  cpSync(unclosed, closed, { recursive: true })
  const again = await openStore({ name: closed })
  await (await DocWriter.open({ store: again, signer, feed })).close()
  await again.close()
  const saved = Automerge.save(doc.value)
  const times = await inTurns(9, {
    bare: () => cpuTime(() => check(Automerge.load(saved))),
    first: async () => {
      const store = await deviceOn(relay)
      return cpuTime(async () => check((await DocReader.open<Content>({ store, feed })).value)).finally(() =>
        store.close(),
      )
    },
    closed: () => reopen(closed, check),
    unclosed: () => reopen(unclosed, check),
    repoClosed: await repoOpener(join(folder, 'repo-closed'), saved, [], check),
    repoUnclosed: await repoOpener(join(folder, 'repo-unclosed'), earlier, last, check),
  })
  report('Automerge.load', times.bare, 'ms')
  report('  first opening on another device', times.first / times.bare, '×', { atMost: 2.5 })
  report('reopening in automerge-repo, compacted', times.repoClosed, 'ms')
  report('  in Skep, closed', times.closed / times.repoClosed, '×', { atMost: 1.2 })
  report('  in Skep, ended right after a keystroke', times.unclosed / times.repoClosed, '×')
  report('reopening in automerge-repo, ended right after a keystroke', times.repoUnclosed, 'ms')
  report('  in Skep, likewise', times.unclosed / times.repoUnclosed, '×', { atMost: 1.2 })
  await measureIntake(relay, saved)
  await relay.close()
}

async function measureIntake(relay: Store, saved: Uint8Array): Promise<void> {
  const store = await deviceOn(relay)
  const [writer, reader] = [
    await DocWriter.open<Content>({ store: relay, signer, feed }),
    await DocReader.open({ store, feed }),
  ]
  let bare = Automerge.load(saved)
  for (const [name, [rounds, edit]] of Object.entries(EDITS)) {
    const [ours, theirs]: [number[], number[]] = [[], []]
    for (let round = 0; round < rounds; round++) {
      writer.change((d) => edit(d, round))
      const change = Automerge.getLastLocalChange(writer.value) as Uint8Array
      await writer.push()
      ours.push(await cpuTime(() => reader.pull()))
      theirs.push(
        await cpuTime(() => {
          ;[bare] = Automerge.applyChanges(bare, [change])
        }),
      )
    }
    report(`applyChanges of ${name}`, median(theirs), 'ms')
    report('  pulling it', median(ours) / median(theirs), '×', { atMost: 1.4 })
  }
  const small = await DocWriter.open<Content>({
    store,
    signer,
    feed: { ...feed, name: 'small' },
    doc: { text: writer.value.text.slice(-10_000) },
  })
  report(
    'updateText to a wholly different 10 KB',
    await cpuTime(() => small.change((d) => updateText(d, ['text'], PASTE.slice(0, 10_000)))),
    'ms',
  )
  await store.close()
}

function editOf({ patches }: Trace['txns'][number]): (d: Content) => void {
  return (d) => {
    for (const patch of patches) splice(d, ['text'], ...patch)
  }
}

async function deviceOn(relay: Store): Promise<Store> {
  const store = await openStore()
  store.connect(relay, { push: 'none' })
  return store
}

/** Opening the store is part of the time. The document is left as it was found. */
async function reopen(name: string, check: (value: Content) => void): Promise<number> {
  let store: Store | undefined
  const time = await cpuTime(async () => {
    store = await openStore({ name })
    check((await DocWriter.open<Content>({ store, signer, feed })).value)
  })
  await store?.close()
  return time
}

/** Stores a document in automerge-repo as one compacted file, types into it, and gives the way to time its opening. */
async function repoOpener(
  folder: string,
  saved: Uint8Array,
  typed: Trace['txns'],
  check: (value: Content) => void,
): Promise<() => Promise<number>> {
  const open = (): Repo => new Repo({ storage: new NodeFSStorageAdapter(folder) })
  const first = open()
  const handle = first.import<Content>(saved)
  await first.flush()
  for (const keystroke of typed) handle.change(editOf(keystroke))
  await first.shutdown()
  return async () => {
    const repo = open()
    return cpuTime(async () => check((await repo.find<Content>(handle.url)).doc())).finally(() => repo.shutdown())
  }
}

/** In milliseconds. Other work on the machine disturbs it less than it does the time on the clock. */
async function cpuTime(work: () => unknown): Promise<number> {
  const start = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}
