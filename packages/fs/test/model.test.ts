import * as disk from 'node:fs'
import { openFileSystem } from '@skep/fs'
import { writeFolder } from '@skep/fs/node'
import { decodeUtf8 } from '@skep/hex'
import { openManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing, describeFolder, seededRandom, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const NAMES = ['a', 'ab', 'ä', 'ö', '100% #1']

/** The same call on both. Modes keep the owner's bits, since the tests may run as root, whom nothing refuses. */
function anyCall(random, fs, folder) {
  const anyPath = () => Array.from({ length: random.pick([1, 1, 1, 2, 2, 3]) }, () => random.pick(NAMES)).join('/')
  const [path, other, content] = [anyPath(), anyPath(), random.bytes(random.pick([0, 9, 5000]))]
  const [real, mode, at] = [`${folder}/${path}`, random.pick([0o700, 0o750, 0o755]), random.int(6000)]
  const summary = ({ mode, size }) => [mode, (mode & 0o40000) === 0 ? size : 0]
  const done = (promise) => promise.then(() => undefined)
  const mkdir = [() => fs.createDir(path, mode), () => [disk.mkdirSync(real), disk.chmodSync(real, mode)][0]]
  const write = [() => fs.writeFile(path, content), () => disk.writeFileSync(real, content)]
  const rename = [() => done(fs.rename(path, other)), () => disk.renameSync(real, `${folder}/${other}`)]
  const unlink = [() => done(fs.unlink(path)), () => disk.unlinkSync(real)]
  return random.pick([
    ...[mkdir, mkdir, mkdir, write, write, rename, rename, rename, unlink, unlink],
    [() => done(fs.rmdir(path)), () => disk.rmdirSync(real)],
    [() => fs.symlink(other, path), () => disk.symlinkSync(other, real)],
    [() => done(fs.chmod(path, mode)), () => disk.chmodSync(real, mode)],
    [async () => summary(await fs.stat(path)), () => summary(disk.statSync(real))],
    [async () => (await fs.readDir(path)).children, () => disk.readdirSync(real).sort()],
    [async () => decodeUtf8((await fs.readlink(path)).content), () => disk.readlinkSync(real)],
    [
      async () => [...(await fs.readFileInChunks(path, 50, at)).content],
      () => [...disk.readFileSync(real).subarray(at, at + 50)],
    ],
  ])
}

test.skipIf(process.platform !== 'linux').each([
  [1, 'bee'],
  [2, 'bee'],
  [3, 'swarm-0.5'],
])('behaves as a real folder does (seed %i, %s)', async (seed, format) => {
  const [store, random, folder] = [closing(await openStore()), seededRandom(seed), tempFolder()]
  const umask = process.umask()
  const fs = await openFileSystem(store, { format })
  const writeFile = fs.writeFile.bind(fs)
  fs.writeFile = (path, content) => writeFile(path, content, { mode: 0o666 & ~umask })
  let successes = 0
  for (let step = 0; step < 1200; step++) {
    const [ours, theirs] = anyCall(random, fs, folder)
    const expected = await (async () => theirs())().catch(({ code }) => `FSE-${code.replace('EEXIST', 'EXISTS')}`)
    expect(await ours().catch(({ code }) => code), `step ${step}: ${theirs}`).toEqual(expected)
    if (expected === undefined) successes++
    if (step % 200 < 199) continue
    const copy = tempFolder()
    await writeFolder(await openManifest(store, fs.root), copy)
    expect(describeFolder(copy)).toEqual(describeFolder(folder))
  }
  expect(successes).toBeGreaterThan(150)
})
