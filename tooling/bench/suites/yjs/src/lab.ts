/** A browser with a profile on disk, a Skep node and y-websocket's server, all on loopback. */
import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { bundle, CHROMIUM_FLAGS, findChromium, servePage } from '@skep/testing/browser'
import { chromium, type Page } from 'playwright-core'
import { WebSocketServer } from 'ws'
import { docs, setupWSConnection } from 'y-websocket-server/bin/utils'
import type { Editor } from './page/editor.js'

export type StackName = 'peer' | 'skep'
type Methods = { [K in keyof Editor]: Editor[K] extends (...args: infer A) => infer R ? [A, Awaited<R>] : never }

/** A page on an origin of its own, and so with storage of its own. */
export interface Device {
  page: Page
  call<K extends keyof Methods>(method: K, ...args: Methods[K][0]): Promise<Methods[K][1]>
  reload(): Promise<Device>
  /** The milliseconds of processor time that the page's thread has used. */
  busyTime(): Promise<number>
  storedBytes(): Promise<number>
}

export interface Lab {
  device(stack: StackName): Promise<Device>
  close(): Promise<void>
}

export async function openLab(folder: string, room: string): Promise<Lab> {
  const store = await openStore({ name: join(folder, 'node') })
  const node = await startNode({ store })
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', setupWSConnection)
  await once(server, 'listening')
  const script = (stack: StackName, address: string | undefined): Promise<string> =>
    bundle(
      `import { Editor, storedBytes } from './editor.js'
      import { ${stack}Stack } from './${stack}.js'
      const stack = ${stack}Stack('${address}', '${room}')
      Object.assign(globalThis, { stack, editor: new Editor(stack), storedBytes })`,
      fileURLToPath(new URL('page', import.meta.url)),
    )
  const scripts = {
    peer: await script('peer', `ws://127.0.0.1:${(server.address() as AddressInfo).port}`),
    skep: await script(
      'skep',
      node.addresses.find((address) => address.includes('/ws')),
    ),
  }
  const browser = await chromium.launchPersistentContext(join(folder, 'profile'), {
    executablePath: findChromium(),
    args: [...CHROMIUM_FLAGS],
  })
  const sites: { close(): void }[] = []

  async function device(stack: StackName): Promise<Device> {
    const [site, page] = [await servePage(scripts[stack]), await browser.newPage()]
    sites.push(site)
    page.on('pageerror', console.error)
    await page.goto(site.url)
    const session = await browser.newCDPSession(page)
    await session.send('Performance.enable', { timeDomain: 'threadTicks' })
    const self: Device = {
      page,
      call: (method, ...args) => page.evaluate(`editor.${method}(...${JSON.stringify(args)})`),
      reload: () => page.reload().then(() => self),
      async busyTime() {
        const { metrics } = await session.send('Performance.getMetrics')
        return 1000 * (metrics.find(({ name }) => name === 'ThreadTime')?.value ?? Number.NaN)
      },
      storedBytes: () => page.evaluate('storedBytes()'),
    }
    return self
  }

  return {
    device,
    async close() {
      await browser.close()
      for (const closable of [...sites, server]) closable.close()
      for (const doc of docs.values()) doc.destroy()
      await store.close()
    },
  }
}
