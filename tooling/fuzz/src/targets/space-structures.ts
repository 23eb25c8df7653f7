/** The records that structures have only in a space, as a member may write them. */
import { DataListWriter } from '@skep/feed-list'
import { collect } from '@skep/internal/async'
import { parseBzzUrl } from '@skep/manifest'
import { Sites } from '@skep/sites'
import { openAccount, type Space } from '@skep/spaces'
import { openStore } from '@skep/store'
import { type FeedUpdate, LogSet } from '@skep/structure'
import type { Random } from '@skep/testing/data'
import { mutate } from '../mutate.js'
import { type Reading, readAll } from '../stored.js'
import type { Target } from '../target.js'

/** Writes a valid structure of this name, and gives the name of its log and how to read it. */
type Start = (space: Space, name: string) => Promise<Reading & { name: string }>

/** Each attempt appends a changed copy of one of the records of a new structure, whose logs have the format `kind`. */
function inSpace(kind: string, start: Start): Target {
  return () => async (random) => {
    const store = await openStore()
    const account = await openAccount({ store })
    try {
      const space = await account.createSpace()
      const structure = await start(space, 'fuzz')
      await appendChanged(space, structure.name, kind, random)
      await readAll(store, structure)
    } finally {
      await account.close().finally(() => store.close())
    }
  }
}

async function appendChanged(space: Space, name: string, kind: string, random: Random): Promise<void> {
  const logs = new LogSet<FeedUpdate>({ space, name }, { name: kind, decode: (update) => update })
  const records = await collect(logs.iterate(() => 0))
  if (records.length === 0) throw new Error(`There is no valid record of the kind ${kind}.`)
  const { payload } = random.pick(records).value
  await logs.append(() => [{ payload: mutate(payload, random) }])
}

export const spaceStructures: Record<string, Target> = {
  'space-list': inSpace('skep/data-list', async (space, name) => {
    const list = new DataListWriter({ space, name })
    await list.pushMany([{ celsius: 21 }, 'two'])
    const steps = [() => list.iterate(), () => list.iterate({ reverse: true }), () => list.get(2), () => list.append(3)]
    return { name, steps, problems: list.problems }
  }),

  'space-site': inSpace('skep/site', async (space, name) => {
    const sites = new Sites({ space })
    const url = await sites.createSite({ name })
    await sites.writeFile(`${url}a.txt`, 'text')
    const steps = [
      () => sites.getHistory(url),
      () => sites.readFile(`${url}a.txt`),
      () => sites.writeFile(`${url}b.txt`, 'text'),
      () => sites.prune(url),
    ]
    return { name: parseBzzUrl(url).reference, steps, problems: sites.problems }
  }),
}
