import { join } from 'node:path'
import { openShed } from '@skep/shed'
import { tempFolder } from '@skep/testing'
import { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test, vi } from 'vitest'

test('the schema of a folder has a version that 0.1.0 refuses, where that release looks for it', async () => {
  const name = tempFolder()
  await (await openShed({ name })).close()

  const level = new ClassicLevel(join(name, 'db'), { keyEncoding: 'hex', valueEncoding: 'json' })
  onTestFinished(() => level.close())
  expect(await level.get('00')).toMatchObject({ version: 2 })
})

test('a lock that is held is named so in the words of Windows too', async () => {
  const message = 'IO error: LockFile db/LOCK: The process cannot access the file because it is being used.'
  const open = vi.spyOn(ClassicLevel.prototype, '_open').mockRejectedValue(new Error(message))
  onTestFinished(() => open.mockRestore())
  await expect(openShed({ name: tempFolder() })).rejects.toMatchObject({ code: 'STORAGE_LOCKED' })
})
