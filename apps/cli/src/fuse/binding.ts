/** All that depends on `@cocalc/fuse-native`, which is optional. */
import { execFile } from 'node:child_process'
import { existsSync, constants as modes } from 'node:fs'
import { createRequire } from 'node:module'
import { constants, platform } from 'node:os'
import { promisify } from 'node:util'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import type { Volume } from './volume.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** FUSE, or Skep's binding for it, is not installed. */
    FUSE_MISSING: true
    /** The system refused to mount or to unmount. */
    MOUNT_FAILED: true
  }
}

type Callback = (result: number, ...values: unknown[]) => void
interface Session {
  mount(done: (error?: Error | null) => void): void
  unmount(done: (error?: Error | null) => void): void
}
interface Binding {
  new (mountPoint: string, operations: object, options: object): Session
  unmount(mountPoint: string, done: (error: null) => void): void
}

const IS_MAC = platform() === 'darwin'
const INSTALL = IS_MAC
  ? 'Install macFUSE, pkg-config and the Xcode command line tools, then install Skep again.'
  : 'Install fuse3, libfuse-dev, pkg-config and a C compiler (their names on Debian), then install Skep again.'
/** The binding cuts off a longer one. */
const LONGEST_MOUNT_POINT = 1023
const TYPE_BITS = { file: modes.S_IFREG, directory: modes.S_IFDIR, symlink: modes.S_IFLNK }
const ERRNO_NAMES: Record<string, keyof typeof constants.errno> = {
  'FSE-ENOENT': 'ENOENT',
  'FSE-EXISTS': 'EEXIST',
  'FSE-ENOTDIR': 'ENOTDIR',
  'FSE-EISDIR': 'EISDIR',
  'FSE-ENOTEMPTY': 'ENOTEMPTY',
  'FSE-ELOOP': 'ELOOP',
  'FSE-EINVAL': 'EINVAL',
  'FSE-ENAMETOOLONG': 'ENAMETOOLONG',
  INVALID_ARGUMENT: 'EINVAL',
  STORAGE_FULL: 'ENOSPC',
  TIMEOUT: 'ETIMEDOUT',
}

/** The event loop keeps pointers into a session's memory even after it has ended, so none may be collected. */
const sessions: Session[] = []

/** @throws {@link SkepError} `FUSE_MISSING` */
export function loadBinding(): Binding {
  let binding: Binding
  try {
    const require = createRequire(import.meta.url)
    binding = require('@cocalc/fuse-native')
  } catch (cause) {
    throw new SkepError('FUSE_MISSING', 'Mounting needs FUSE, and its binding is not installed.', {
      fix: INSTALL,
      cause,
    })
  }
  if (platform() === 'linux' && !existsSync('/dev/fuse'))
    throw new SkepError('FUSE_MISSING', 'There is no /dev/fuse.', {
      fix: 'Run "modprobe fuse", or give the container that device.',
    })
  // Its own way to unmount gives the path to a shell, and does not notice a busy mount. `detach` does that step.
  binding.unmount = (_, done) => done(null)
  return binding
}

/** Resolves, once the volume is mounted, to a function to call after it has been detached. */
export async function attach(mountPoint: string, volume: Volume): Promise<() => Promise<void>> {
  const Fuse = loadBinding()
  if (Buffer.byteLength(mountPoint) > LONGEST_MOUNT_POINT)
    throw mountFailed('mount', mountPoint, 'its path is too long')
  // The binding has no option for large writes, but joins its options with commas. The store has timeouts of its own.
  const options = {
    fsname: 'skep',
    subtype: IS_MAC ? 'skep' : 'skep,big_writes',
    defaultPermissions: true,
    timeout: false,
  }
  const session = new Fuse(mountPoint, operationsOf(volume), options)
  sessions.push(session)
  await promisify(session.mount.bind(session))().catch((error) => {
    throw mountFailed(
      'mount',
      mountPoint,
      messageOf(error),
      'Check that fusermount is installed, and that you may use /dev/fuse.',
    )
  })
  return async () => void (await promisify(session.unmount.bind(session))())
}

/** With `force`, a busy mount leaves the tree of folders at once, and programs that still use it get errors. */
export async function detach(mountPoint: string, { force }: { force: boolean }): Promise<void> {
  const [program, flags] = IS_MAC ? ['umount', force ? ['-f'] : []] : ['fusermount', [force ? '-uz' : '-u', '--']]
  await promisify(execFile)(program, [...flags, mountPoint], { cwd: '/' }).catch(({ stderr, message }) => {
    throw mountFailed(
      'unmount',
      mountPoint,
      (stderr || message).trim().replace(/^.*: /s, ''),
      'Close whatever is using it.',
    )
  })
}

export function mountFailed(action: 'mount' | 'unmount', mountPoint: string, reason: string, fix?: string): SkepError {
  return new SkepError('MOUNT_FAILED', `Cannot ${action} ${mountPoint}: ${reason}.`, { fix })
}

function operationsOf(volume: Volume): object {
  const { files } = volume
  /** For calls whose callback takes 0 and a value. */
  const giving =
    <Args extends unknown[]>(work: (...args: Args) => Promise<unknown>) =>
    (...args: [...Args, Callback]): void => {
      const done = args.pop() as Callback
      work(...(args as unknown[] as Args)).then(
        (value) => done(0, value),
        (error) => done(errnoOf(error)),
      )
    }
  const doing = <Args extends unknown[]>(work: (...args: Args) => Promise<unknown>) =>
    giving((...args: Args) => work(...args).then(() => undefined))
  /** For those whose callback takes a count of bytes. */
  const moving =
    (work: (handle: number, buffer: Uint8Array, position: number) => Promise<number>) =>
    (_: string, handle: number, buffer: Uint8Array, length: number, position: number, done: Callback): void => {
      work(handle, buffer.subarray(0, length), position).then(done, (error) => done(errnoOf(error)))
    }

  return {
    getattr: giving((path: string) => volume.stat(path)),
    readdir(path: string, done: Callback): void {
      files.list(path).then(
        (children) => {
          const all = [{ name: '.', type: 'directory' }, { name: '..', type: 'directory' }, ...children] as const
          done(
            0,
            all.map(({ name }) => name),
            all.map(({ type }) => ({ mode: TYPE_BITS[type] })),
          )
        },
        (error) => done(errnoOf(error)),
      )
    },
    readlink: giving(async (path: string) => Buffer.from((await files.readlink(path)).content).toString()),
    statfs: giving((_: string) => volume.space()),
    open: giving((path: string, _flags: number) => volume.open(path)),
    create: giving((path: string, mode: number) => volume.create(path, mode)),
    read: moving((handle, buffer, position) => volume.file(handle).read(buffer, position)),
    write: moving((handle, buffer, position) => volume.file(handle).write(buffer, position)),
    truncate: doing((path: string, size: number) => volume.truncate(path, size)),
    flush: doing((_: string, handle: number) => volume.flush(handle)),
    fsync: doing((_: string, _dataOnly: boolean, handle: number) => volume.flush(handle).then(() => volume.sync())),
    fsyncdir: doing((_: string, _dataOnly: boolean, _handle: number) => volume.sync()),
    release: doing((_: string, handle: number) => volume.release(handle)),
    mkdir: doing((path: string, mode: number) => files.createDir(path, mode & 0o7777)),
    rmdir: doing((path: string) => files.rmdir(path)),
    unlink: doing((path: string) => files.unlink(path)),
    symlink: doing((target: string, path: string) => files.symlink(target, path)),
    rename: doing((from: string, to: string) => volume.rename(from, to)),
    // A manifest has no place for the root's attributes, or for owners, and `cp -a` should not fail over them.
    chmod: doing(async (path: string, mode: number) => path === '/' || files.chmod(path, mode & 0o7777)),
    utimens: doing(async (path: string, _atime: number, mtime: number) => path === '/' || volume.setTime(path, mtime)),
    chown: doing(async (_: string, _uid: number, _gid: number) => {}),
  }
}

function errnoOf(error: unknown): number {
  const system = (error as NodeJS.ErrnoException | undefined)?.errno
  return system ?? -constants.errno[(isSkepError(error) && ERRNO_NAMES[error.code]) || 'EIO']
}
