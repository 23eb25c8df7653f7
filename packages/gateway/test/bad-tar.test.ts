import { expect, test } from 'vitest'
import { send, start } from './http.js'
import { packTar } from './tar.js'

/** Uploads an archive whose first member has `size` in the place of its own. */
async function uploadWithSize(files, size) {
  const body = await packTar(files)
  body.write(size, 124, 'latin1')
  const header = body.subarray(0, 512).fill(' ', 148, 156)
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  )
  const { url } = await start()
  return send(`${url}/bzz:/`, { method: 'POST', headers: { 'content-type': 'application/x-tar' }, body })
}

test('refuses a tar member whose size is not a number, without waiting for its content', async () => {
  const { status, text } = await uploadWithSize([{ path: 'a.txt', text: 'text' }], '\xd50000000000')
  expect([status, text]).toEqual([400, expect.stringContaining('no valid size')])
})

test('takes a folder that claims a size, as some archivers write it', async () => {
  const files = [
    { path: 'a', type: 'dir' },
    { path: 'a/b.txt', text: 'text' },
  ]
  expect((await uploadWithSize(files, '00000010000')).status).toBe(200)
})
