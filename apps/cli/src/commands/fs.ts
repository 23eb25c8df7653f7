import { withNames } from '../api/commands.js'
import { type Command, command, usageError } from '../command.js'
import { type Context, printable } from '../context.js'
import { ACCESS_FLAGS } from '../files/flags.js'
import type { Mounts } from '../fuse/mounts.js'

export const commands: Command[] = [
  command({
    name: 'fs mount',
    args: 'REFERENCE FOLDER',
    summary: 'Mount a manifest on an empty folder, for reading and writing',
    details:
      'It needs FUSE. A running node serves the mount; without one, a background process does, until it is unmounted.',
    flags: {
      foreground: { help: 'With no node, stay until it is unmounted, and print the new root on Ctrl-C' },
      ...ACCESS_FLAGS,
    },
    async run(context, [url = '', given = ''], flags) {
      const isServed = context.invocation.served !== undefined
      const { loadBinding } = await import('../fuse/binding.js')
      loadBinding()
      const { hostInBackground, hostMounts } = await import('../fuse/host.js')
      if (!isServed && !flags.foreground) return hostInBackground(context)

      const { findManifest } = await import('../files/destination.js')
      const { reference, path } = await findManifest(context, url, flags)
      if (path !== '') throw usageError('Only a whole manifest can be mounted, not a path in it.', 'fs mount')
      const folder = context.path(given)
      const mount = async (mounts: Mounts): Promise<void> => {
        const info = await mounts.mount(reference, folder)
        await context.print(printable(info.mountPoint), info)
      }
      if (isServed) return mount(await mountsOf(context))
      await hostMounts(context, mount)
      // The roots stay on record, since the background process has nobody to print them to.
      for (const info of await (await mountsOf(context)).listEnded()) await context.print(info.latestRoot, info)
      return 0
    },
  }),
  command({
    name: 'fs unmount',
    args: 'FOLDER',
    summary: 'Unmount a folder, and print the root that has its changes',
    details: 'It also gives the last saved root of a mount that ended in another way, such as a crash.',
    async run(context, [folder = '']) {
      const info = await (await mountsOf(context)).unmount(context.path(folder))
      await context.print(info.latestRoot, info)
    },
  }),
  command({
    name: 'fs list',
    summary: 'List the mounts, with the root that each started from and its latest',
    async run(context) {
      const mounts = await mountsOf(context)
      const all = [
        ...(await mounts.list()).map((info) => ({ ...info, isMounted: true })),
        ...(await mounts.listEnded()).map((info) => ({ ...info, isMounted: false })),
      ]
      for (const info of all) {
        const heading = printable(info.mountPoint) + (info.isMounted ? '' : ' (ended without "skep fs unmount")')
        await context.print(`${heading}\n  start   ${info.startRoot}\n  latest  ${info.latestRoot}`, info)
      }
    },
  }),
].map((each) => withNames(each))

async function mountsOf(context: Context): Promise<Mounts> {
  const { Mounts } = await import('../fuse/mounts.js')
  return Mounts.of(await context.store())
}
