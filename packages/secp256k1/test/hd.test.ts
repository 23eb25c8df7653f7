import { inspect } from 'node:util'
import { wordlist as japanese } from '@scure/bip39/wordlists/japanese.js'
import { wordlist as spanish } from '@scure/bip39/wordlists/spanish.js'
import { toHex } from '@skep/hex'
import { createMnemonic, HDWallet, parseMnemonic } from '@skep/secp256k1/hd'
import { expect, test } from 'vitest'
import { failure } from './failure.js'

const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
const WORDS = PHRASE.split(' ')
const numbered = WORDS.map((word, at) => `${at + 1}. ${word}`)

test('accounts are those that Ethereum tools derive', () => {
  const wallet = HDWallet.fromMnemonic(`${'test '.repeat(11)}junk`)
  expect(wallet.account().address).toBe('0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266')
  expect(wallet.account(1).address).toBe('0x70997970c51812dc3a010c7d01b50e0d17dc79c8')
  expect(wallet.derive('m/44h/60’/0H/0/1').address).toBe(wallet.account(1).address)
})

test('follows the first test vector of BIP-32', () => {
  const wallet = HDWallet.fromSeed('000102030405060708090a0b0c0d0e0f')
  expect(toHex(wallet.derive('m').privateKey)).toBe('e8f32e723decf4051aefac8e2c93c9c5b214313817cdb01a1494b917c8436b35')
  expect(toHex(wallet.derive("m/0'/1/2'/2/1000000000").privateKey)).toBe(
    '471b76e389e528d6de6d816857e012c5455051cad6660850e58372a6c3e6e7c8',
  )
})

test('a passphrase gives the seed of the BIP-39 test vector', () => {
  const seed =
    '2e8905819b8723fe2c1d161860e5ee1830318dbf49a83bd451cfb8440c28bd6fa457fe1296106559a3c80937a1c1069be3a3a5bd381ee6260e8d9739fce1f607'
  expect(HDWallet.fromMnemonic(PHRASE, { passphrase: 'TREZOR' }).account().address).toBe(
    HDWallet.fromSeed(seed).account().address,
  )
})

test.each([
  ['in capitals with stray spaces', `  ${PHRASE.toUpperCase().replaceAll(' ', ' \u00a0')}\n`],
  ['one to a line', `\ufeff${WORDS.join('\r\n')}\r\n\r\n`],
  ['as a JSON array', JSON.stringify(WORDS)],
  ['in curly quotes', `“${PHRASE}.”`],
  ['with a soft hyphen', PHRASE.replace('sausage', 'sau\u00adsage')],
  ['numbered', numbered.join('\n')],
  [
    'numbered in two columns',
    numbered
      .slice(0, 6)
      .map((left, at) => `${left}\t${numbered[at + 6]}`)
      .join('\n'),
  ],
  ['in a UTF-16 file', Buffer.from(`\ufeff${PHRASE}\r\n`, 'utf16le')],
])('reads a phrase %s', (_, pasted) => {
  expect(parseMnemonic(pasted)).toBe(PHRASE)
})

test.each([
  ['a misspelt word', PHRASE.replace('sausage', 'sau5age'), /^Word 6 /, { position: 6 }],
  ['a missing word', WORDS.slice(1).join(' '), /not 11/, {}],
  ['words out of order', WORDS.toReversed().join(' '), /checksum/, {}],
  ['no words', ' ', /not 0/, {}],
])('names %s without quoting the phrase', async (_, phrase, message, details) => {
  const error = await failure(() => HDWallet.fromMnemonic(phrase))
  expect(error).toMatchObject({ code: 'INVALID_MNEMONIC', message: expect.stringMatching(message), details })
  expect(error.printed).not.toMatch(/sau.age|winner|yellow/)
})

test('new phrases differ, and read back in any language', () => {
  expect(createMnemonic()).not.toBe(createMnemonic())
  expect(parseMnemonic(createMnemonic()).split(' ')).toHaveLength(12)
  for (const wordlist of [spanish, japanese]) {
    const phrase = createMnemonic({ words: 24, wordlist })
    expect(parseMnemonic(phrase.normalize('NFC'), { wordlist }).split(' ')).toEqual(phrase.split(/\s/))
  }
})

test.each([
  ['a word count', () => createMnemonic({ words: 13 })],
  ['a word list', () => createMnemonic({ wordlist: 'spanish' })],
  ['a seed', () => HDWallet.fromSeed('abcd')],
  ['an account', () => HDWallet.fromMnemonic(PHRASE).account(2 ** 31)],
  ['a path with no root', () => HDWallet.fromMnemonic(PHRASE).derive("44'/60'")],
  ['a path with an empty step', () => HDWallet.fromMnemonic(PHRASE).derive('m//0')],
  ['a path with a huge step', () => HDWallet.fromMnemonic(PHRASE).derive('m/2147483648')],
])('refuses %s that cannot be right', async (_, action) => {
  expect(await failure(action)).toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test('logging a wallet shows nothing of it', () => {
  const wallet = HDWallet.fromMnemonic(PHRASE)
  expect([inspect(wallet), JSON.stringify(wallet)]).toEqual(['HDWallet {}', '{}'])
})
