import { expect, test } from 'vitest'
import { ID, member, note, open, texts } from './setup.js'

const [A, B] = ['a1'.repeat(32), 'b2'.repeat(32)]
// A tie, a repeat, and a clock that went back.
const CSV = `0001700000000005,${B}\n0001700000000005,${A}\n0001700000000005,${B}\n0001700000000001,${A}\n`

test.each([
  ['clean', CSV],
  ['with CRLF, a mark and blank lines', `\ufeff${CSV.replaceAll('\n', '\r\n\r\n')}`],
  ['in UTF-16 and upper case', Buffer.from(`\ufeff${CSV.toUpperCase()}`, 'utf16le')],
  ['from a spreadsheet', `timestamp;objectHash;\n${CSV.replace(/^000(\d+),(.*)$/gm, '$1;"$2";')};;`],
])('a CSV %s exports as it was written', async (_, csv) => {
  const { writer } = member(await open())
  expect(await writer.importCsv(ID, csv)).toEqual({ added: 4, skipped: 0 })
  expect(await writer.importCsv(ID, csv)).toEqual({ added: 0, skipped: 4 })
  expect(await writer.exportCsv(ID)).toBe(CSV)
})

test.each([
  [`12,${A},x`, 'has 3 fields'],
  [`-12,${A}`, 'has the timestamp "-12"'],
  [`9999999999999999,${A}`, 'has the timestamp "9999999999999999"'],
  [`1.7E+12,${A}`, 'a spreadsheet has rounded'],
  [`12,${A.slice(1)}`, 'not 64 hex digits'],
  ['timestamp,objectHash', 'has the timestamp "timestamp"'],
])('refuses the line %s by its number, and imports nothing', async (line, message) => {
  const { writer } = member(await open())
  await expect(writer.importCsv(ID, `${CSV}\n${line}`)).rejects.toMatchObject({
    code: 'MALFORMED',
    message: expect.stringContaining(message),
    details: { line: 6 },
  })
  expect(await writer.listAllIdHashes()).toEqual([])
})

test('a history moves to another map, where its objects can follow', async () => {
  const [from, to] = [member(await open()).writer, member(await open()).writer]
  const { idHash, hash } = await from.put(note('old'), { timestamp: 1 })
  await to.importCsv(idHash, await from.exportCsv(ID))
  expect(await to.getVersion(ID)).toMatchObject({ hash, object: undefined })
  await to.put(note('new'))
  await to.putObject(await from.getObject(hash))
  expect(await texts(to)).toEqual(['old', 'new'])
  expect(await to.listAllIdHashes({ type: 'note' })).toEqual([idHash])
  await expect(to.importCsv(A, await from.exportCsv(ID))).rejects.toThrow(
    `Line 1 of the CSV has a version of ${idHash}`,
  )
})
