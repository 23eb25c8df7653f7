import { execFile } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describeFolder, fillFolder, seededRandom, startProgram } from '@skep/testing'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasFuse } from './has-fuse.js'
import { runNode } from './running-node.js'
import { BIN, jsonLines, workspace } from './skep.js'

/** The mount point's name would run a command if it ever reached a shell. */
const MOUNT = 'mnt $(touch ran)'

async function setUp(...flags) {
  const space = workspace()
  const mountPoint = join(space.cwd, MOUNT)
  mkdirSync(mountPoint)
  fillFolder(join(space.cwd, 'plain'), { 'log.txt': 'first\n', 'old/ä.txt': 'ä', a: 'a', b: 'b', c: 'c', d: 'd' })
  const sh = async (script, folder = MOUNT) =>
    (await promisify(execFile)('sh', ['-ec', script], { cwd: space.cwd, env: { ...process.env, D: folder } })).stdout
  onTestFinished(() => sh('fusermount -uz "$D"').catch(() => {}))
  return { ...space, mountPoint, sh, root: await space.skep('up', '-r', 'plain', ...flags) }
}

describe.skipIf(!hasFuse())('a real mount', { timeout: 180_000 }, () => {
  test('behaves as a folder, and its new root mounts again with the changes', async () => {
    const { cwd, mountPoint, sh, skep, root } = await setUp()
    const large = seededRandom(1).bytes(1_500_000)
    fillFolder(join(cwd, 'source'), { 'a/b/c.txt': 'c', 'a/100% #1': '', large, 'run.sh': '#!/bin/sh\necho ran' })
    const script = `
      cp -r source "$D/copy"; diff -r source "$D/copy"; cd "$D"
      mv copy/a moved; mv old/ä.txt moved/b/c.txt; echo second >> log.txt; mkdir empty; ln -s moved/b link
      chmod 755 copy/run.sh; truncate -s 1000000 copy/large; printf patch | dd of=copy/large bs=1 seek=9000 conv=notrunc status=none
      echo gone > gone; exec 3< gone; rm gone; cat <&3; exec 3<&-; echo replaced > copy/new; mv copy/new copy/run.sh
      touch -m -d @1000000000 ../source/large; cp -p ../source/large dated; stat -c %Y dated; cat link/c.txt`
    await skep('fs', 'mount', root, MOUNT)
    expect(await sh(script)).toBe(await sh(script, 'plain'))
    const [listed] = jsonLines(await skep('fs', 'list', '--json'))
    expect(listed).toMatchObject({ mountPoint, startRoot: root, isMounted: true })
    expect(await skep('down', `${listed.latestRoot}/log.txt`, '-')).toBe('first\nsecond')

    const changed = await skep('fs', 'unmount', MOUNT)
    expect([describeFolder(mountPoint), existsSync(join(cwd, 'ran'))]).toEqual([[], false])
    await skep('gc', '--drop', root)
    await skep('fs', 'mount', changed, MOUNT)
    await sh('diff -r plain "$D"')
    expect(describeFolder(mountPoint)).toEqual(describeFolder(join(cwd, 'plain')))
    expect(await skep('fs', 'unmount', MOUNT)).toBe(changed)
  })

  test('is served by a running node, which can read its own mount, and stays while it is busy', async () => {
    const space = await setUp('--encrypt')
    const { mountPoint, sh, skep, run, root } = space
    const node = await runNode(space)
    await skep('fs', 'mount', root, MOUNT)
    expect(await skep('up', '-r', MOUNT)).toBe(await skep('up', '-r', 'plain'))
    expect((await run('fs', 'mount', root, 'plain')).stderr).toMatch(/it is not empty/)

    const file = await open(join(mountPoint, 'open.txt'), 'w')
    await file.write('still open')
    expect((await run('fs', 'unmount', MOUNT)).stderr).toMatch(/busy.*Close whatever/)
    await file.close()
    await sh('echo last > "$D/last.txt"')
    expect((await node.stop()).code).toBe(0)
    const changed = await skep('fs', 'unmount', MOUNT)
    expect([changed.length, await skep('down', `${changed}/last.txt`, '-')]).toEqual([128, 'last'])
  })

  test('loses nothing that was synced when its process is killed', async () => {
    const { mountPoint, start, sh, skep, root } = await setUp()
    const host = start('fs', 'mount', '--foreground', root, MOUNT)
    await expect.poll(() => host.lines).toEqual([mountPoint])
    await sh('echo kept > "$D/kept.txt"; sync "$D/kept.txt"')
    host.child.kill('SIGKILL')
    await host.ended
    expect(jsonLines(await skep('fs', 'list', '--json'))).toMatchObject([{ mountPoint, isMounted: false }])
    expect(await skep('down', `${await skep('fs', 'unmount', MOUNT)}/kept.txt`, '-')).toBe('kept')
    expect([await skep('fs', 'list'), readFileSync('/proc/mounts', 'utf8').includes(join(mountPoint, '..'))]).toEqual([
      '',
      false,
    ])
  })
})

test('without the binding, mounting says what to install, and the rest works', async () => {
  const { cwd, datadir, file, root } = await setUp()
  const env = { SKEP_DATADIR: datadir }
  const hide = `const Module = require('node:module'), load = Module._load
    Module._load = (name, ...rest) => load(name.replace('fuse-native', 'not-installed'), ...rest)`
  const run = (...args) =>
    startProgram(process.execPath, ['-r', `./${file('hide.cjs', hide)}`, BIN, ...args], { cwd, env }).ended
  expect(await run('fs', 'mount', root, MOUNT)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/needs FUSE.*Install/),
  })
  expect(await run('ls', root)).toMatchObject({ code: 0 })
})
