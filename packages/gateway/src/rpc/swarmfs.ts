/** The `swarmfs` namespace of Swarm 0.5. */
import { isAbsolute } from 'node:path'
import { invalidArgument } from '@skep/errors/internal'
import { type Methods, method, text } from './params.js'

/** A mounted folder, as the `swarmfs` methods tell of it. */
export interface MountInfo {
  mountPoint: string
  startRoot: string
  latestRoot: string
}

/** Whatever mounts manifests as folders. */
export interface Mounter {
  mount(hashOrName: string, folder: string, signal: AbortSignal): Promise<MountInfo>
  unmount(folder: string): Promise<MountInfo>
  list(): Promise<MountInfo[]>
}

export function swarmfsMethods(mounts: Mounter): Methods {
  return {
    swarmfs_mount: method([text, folder], async (hash, at, signal) => toResult(await mounts.mount(hash, at, signal))),
    swarmfs_unmount: method([folder], async (at) => toResult(await mounts.unmount(at))),
    swarmfs_listmounts: method([], async () => (await mounts.list()).map(toResult)),
  }
}

/** A relative path would be taken from the node's working folder, which is not the caller's. */
function folder(value: unknown): string {
  const path = text(value)
  if (isAbsolute(path)) return path
  throw invalidArgument('A mount point', 'an absolute path', path)
}

function toResult({ mountPoint, startRoot, latestRoot }: MountInfo): object {
  return { MountPoint: mountPoint, StartManifest: startRoot, LatestManifest: latestRoot }
}
