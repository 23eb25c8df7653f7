/** Sockets in the data folder that only its owner can reach. */
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { chmod, mkdir, mkdtemp, rm, symlink } from 'node:fs/promises'
import { connect, createServer, type Socket } from 'node:net'
import { platform, tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'

/** The shortest limit among the systems. A longer path is cut off without an error. */
const LONGEST_PATH = 103
const IS_WINDOWS = platform() === 'win32'

function socketPath(datadir: string, name: string): string {
  const path = join(datadir, 'run', name)
  return IS_WINDOWS ? `\\\\.\\pipe\\skep-${createHash('sha256').update(path.toLowerCase()).digest('hex')}` : path
}

/**
 * Call it only while holding the folder's store, which proves that a socket found there is left from a crash.
 * Resolves to a function that stops listening; connections that are open stay so.
 */
export async function listenLocally(
  datadir: string,
  name: string,
  onConnection: (socket: Socket) => void,
): Promise<() => Promise<void>> {
  const path = socketPath(datadir, name)
  const remove = async (): Promise<void> => (IS_WINDOWS ? undefined : rm(path, { force: true }))
  if (!IS_WINDOWS) {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 })
    await chmod(dirname(path), 0o700)
  }
  await remove()
  const server = createServer(onConnection)
  await withShortPath(path, (short) => once(server.listen(short), 'listening'))
  if (!IS_WINDOWS) await chmod(path, 0o600)
  return async () => {
    server.close()
    await remove()
  }
}

/** Resolves to `undefined` if nothing listens there. */
export async function connectLocally(datadir: string, name: string): Promise<Socket | undefined> {
  const path = socketPath(datadir, name)
  if (!IS_WINDOWS && !existsSync(path)) return undefined
  return withShortPath(path, async (short) => {
    const socket = connect(short)
    try {
      await once(socket, 'connect')
      return socket
    } catch (error) {
      if (['ENOENT', 'ECONNREFUSED'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
      throw error
    }
  })
}

/** A socket in a deep folder is reached through a link to that folder, which is needed only to bind or connect. */
async function withShortPath<T>(path: string, use: (path: string) => Promise<T>): Promise<T> {
  if (IS_WINDOWS || Buffer.byteLength(path) <= LONGEST_PATH) return use(path)
  const folder = await mkdtemp(join(tmpdir().length < 60 ? tmpdir() : '/tmp', 'skep-'))
  try {
    await symlink(dirname(path), join(folder, 'run'))
    return await use(join(folder, 'run', basename(path)))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
