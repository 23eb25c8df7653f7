import { decodeUtf8 } from '@skep/hex'
import { ByteReader } from '@skep/internal/streams'
import { expect, test } from 'vitest'

test('a reader cuts any source into the sizes asked for', async () => {
  function* reusingItsBuffer() {
    const buffer = new Uint8Array(1)
    for (const letter of 'abcde') yield buffer.fill(letter.charCodeAt(0))
  }
  for (const source of ['abcde', ['a', '', 'bcde'], new Blob(['abcde']), Buffer.from('abcde'), reusingItsBuffer()]) {
    const reader = new ByteReader(source)
    const read = async (length) => decodeUtf8(await reader.read(length))
    expect([await read(3), await read(0), await read(2 ** 40), await read(1)]).toEqual(['abc', '', 'de', ''])
  }
  await expect(new ByteReader({}).read(1)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})
