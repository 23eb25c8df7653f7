import { join } from 'node:path'
import { fillFolder, SLOW_TESTS, startProgram } from '@skep/testing'
import { expect, test } from 'vitest'
import { NO_REPORTING, NPM_INSTALL, newProject, run } from './projects.js'

const ROUTE = `
  import { hashBlob } from '@skep/blobs'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineWriter } from '@skep/timeline'

  export async function POST() {
    const [store, signer] = [await openStore({ name: './data' }), createSigner('01'.repeat(32))]
    const timeline = new TimelineWriter({ store, signer, feed: { user: signer.address, name: 'visits' } })
    const count = ((await timeline.getLatestChapter())?.content ?? 0) + 1
    await timeline.addChapter({ content: count })
    await store.close()
    // Enough to call for the hashing threads, whose file a bundler may or may not have kept.
    await hashBlob(new Uint8Array(8 << 20))
    return Response.json(count)
  }`

test.skipIf(!SLOW_TESTS)('a Next.js route keeps a store on disk', { timeout: 900_000 }, async () => {
  const project = newProject(['secp256k1', 'store', 'timeline'], { next: '16.5.3', react: '19', 'react-dom': '19' })
  fillFolder(project, {
    'app/visits/route.js': ROUTE,
    // The one line that docs/install.md asks for.
    'next.config.js': "export default { serverExternalPackages: ['classic-level'] }",
  })
  await run(project, NPM_INSTALL)
  const next = join(project, 'node_modules/next/dist/bin/next')
  await run(project, [process.execPath, next, 'build'])

  const args = [next, 'start', '--hostname', '127.0.0.1', '--port', '0']
  const { lines } = startProgram(process.execPath, args, {
    cwd: project,
    env: { ...NO_REPORTING, NODE_ENV: 'production' },
  })
  const findUrl = () => /http:\/\/127\.0\.0\.1:\d+/.exec(lines.join('\n'))?.[0]
  await expect.poll(findUrl).toBeDefined()
  const visit = async () => (await fetch(`${findUrl()}/visits`, { method: 'POST' })).text()

  expect([await visit(), await visit()]).toEqual(['1', '2'])
})
