import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { addFolder, readFolder, writeFolder } from '@skep/fs/node'
import { openManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing, describeFolder, fillFolder, seededRandom, startModule, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

/** Enough files that the later ones are read on another thread. */
function manyFiles() {
  const random = seededRandom(1)
  const files = Array.from({ length: 500 }, (_, i) => [`${i % 5}/${i}`, random.bytes(random.int(300))])
  return fillFolder(tempFolder(), Object.fromEntries(files))
}

test('a folder of many files comes back whole, with each kind of entry among the last', async () => {
  const sizes = [0, 256 * 1024, 256 * 1024 + 1]
  const source = fillFolder(manyFiles(), Object.fromEntries(sizes.map((n) => [`z/${n}`, seededRandom(n).bytes(n)])))
  symlinkSync('0', join(source, 'z/1-link'))
  mkdirSync(join(source, 'z/2-empty'))
  const [store, target] = [closing(await openStore()), tempFolder()]

  await writeFolder(await openManifest(store, await addFolder(store, source)), target)

  expect(describeFolder(target)).toEqual(describeFolder(source))
})

test('a file that vanishes after it was listed is named', async () => {
  const source = manyFiles()
  const exclude = (path) => {
    if (path === '4/99') rmSync(join(source, path))
    return false
  }
  const read = async () => {
    for await (const _ of readFolder(source, { exclude }));
  }

  await expect(read()).rejects.toThrow(/Cannot read .*99: no such file/)
})

test('a reader that is left in the middle lets the process end', async () => {
  const program = `
    const files = (await import('@skep/fs/node')).readFolder(process.argv[1])
    for (let i = 0; i < 350; i++) await files.next()`
  expect(await startModule(program, import.meta.dirname, [manyFiles()]).ended).toMatchObject({ code: 0, stderr: '' })
})
