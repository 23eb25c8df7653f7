import { globSource, unixfs } from '@helia/unixfs'
import { seconds } from '@skep/bench'
import { FsBlockstore } from 'blockstore-fs'
import { LevelBlockstore } from 'blockstore-level'

// Helia needs it, and Node 20 lacks it.
Object.assign(Promise, {
  withResolvers() {
    const parts = {}
    return Object.assign(parts, {
      promise: new Promise((resolve, reject) => Object.assign(parts, { resolve, reject })),
    })
  },
})

/** The seconds that Helia's unixfs takes, with its defaults, to add `source` to a new block store in `folder`. */
export async function addWithHelia(kind: 'files' | 'level', source: string, folder: string): Promise<number> {
  const blockstore = kind === 'files' ? new FsBlockstore(folder) : new LevelBlockstore(folder)
  await blockstore.open()
  return seconds(async () => {
    for await (const _ of unixfs({ blockstore }).addAll(globSource(source, '**/*', { hidden: true }), {
      wrapWithDirectory: true,
    }));
    await blockstore.close()
  })
}
