import { createDecipheriv, createHash, scryptSync } from 'node:crypto'
import { fromHex, toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { decryptKeystore, deriveScryptKey, encryptKeystore, keystoreAddress } from '@skep/secp256k1/keystore'
import { expect, test } from 'vitest'
import { failure } from './failure.js'

function keystore(kdf, kdfparams, iv, ciphertext, mac) {
  const crypto = {
    cipher: 'aes-128-ctr',
    cipherparams: { iv },
    ciphertext,
    kdf,
    kdfparams: { dklen: 32, ...kdfparams },
    mac,
  }
  return { crypto, version: 3 }
}

// The test vectors of the Web3 Secret Storage Definition, and go-ethereum's for a key saved without its leading zeros.
const KEY = '7a28b5ba57c53603b0b07b56bba752f7784bf506fa95edc395f5cf6c7514fe9d'
const PBKDF2 = keystore(
  'pbkdf2',
  { c: 262144, prf: 'hmac-sha256', salt: 'ae3cd4e7013836a3df6bd7241b12db061dbe2c6785853cce422d148a624ce0bd' },
  '6087dab2f9fdbbfaddc31a909735c1e6',
  '5318b4d5bcd28de64ee5559e671353e16f075ecae9f99c7a79a38af5f869aa46',
  '517ead924a9d0dc3124507e3393d175ce3ff7c1e96529c6c555ce9e51205e9b2',
)
const SCRYPT = keystore(
  'scrypt',
  { n: 262144, r: 1, p: 8, salt: 'ab0c7876052600dd703518d6fc3fe8984592145b591fc8fb5c6d43190334ba19' },
  '83dbcc02d8ccb40e466191a123791e0e',
  'd172bf743a674da9cdad04534d56926ef8358534d458fffccd4e6ad2fbde479c',
  '2103ac29920d71da29f15d75b4a16dbe95cfd7ff8faea1056c33131d846e3097',
)
const SHORT_KEY = keystore(
  'scrypt',
  { n: 2, r: 8, p: 1, salt: 'd0769e608fb86cda848065642a9c6fa046845c928175662b8e356c77f914cd3b' },
  '3ca92af36ad7c2cd92454c59cea5ef00',
  '108b7d34f3442fc26ab1ab90ca91476ba6bfa8c00975a49ef9051dc675aa',
  '75d0e6759f7b3cefa319c3be41680ab6beea7d8328653474bd06706d4cc67420',
)

const cheap = { cost: { n: 16 } }
const signer = createSigner(KEY)
const text = await encryptKeystore(signer, 'password', cheap)
const saved = JSON.parse(text)
const withCrypto = (file, fields) => ({ ...file, crypto: { ...file.crypto, ...fields } })
const withParams = (file, params) => withCrypto(file, { kdfparams: { ...file.crypto.kdfparams, ...params } })

test.each([
  ['PBKDF2', PBKDF2, 'testpassword', KEY],
  ['scrypt', SCRYPT, 'testpassword', KEY],
  ['a short key', SHORT_KEY, 'foo', '000081c29e8142bb6a81bef5a92bda7a8328a5c85bb2f9542e76f9b0f94fc018'],
])('opens the published vector for %s', async (_, file, password, key) => {
  expect(toHex((await decryptKeystore(file, password)).privateKey)).toBe(key)
})

test('by default writes at the cost that geth uses, in a form that OpenSSL decrypts', async () => {
  const { address, crypto, id, version } = JSON.parse(await encryptKeystore(KEY, 'pässword'))
  expect([address, version]).toEqual(['008aeeda4d805471df9b2a5b0f38a0c3bcba786b', 3])
  expect(id).toMatch(/^\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$/)
  expect(crypto.kdfparams).toMatchObject({ dklen: 32, n: 262144, r: 8, p: 1 })
  expect(crypto.kdfparams.salt).not.toBe(saved.crypto.kdfparams.salt)
  const key = scryptSync('pässword', fromHex(crypto.kdfparams.salt), 16, { N: 262144, r: 8, p: 1, maxmem: 2 ** 29 })
  expect(
    createDecipheriv('aes-128-ctr', key, fromHex(crypto.cipherparams.iv)).update(crypto.ciphertext, 'hex', 'hex'),
  ).toBe(KEY)
})

test.each([
  ['with a byte-order mark and CRLF', `\ufeff${JSON.stringify(saved, null, 2).replaceAll('\n', '\r\n')}\r\n`],
  ['as UTF-8 bytes', Buffer.from(`\ufeff${text}`)],
  ['as UTF-16 bytes', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['from a file input', new TextEncoder().encode(text).buffer],
  ['with "Crypto"', text.replace('"crypto"', '"Crypto"')],
  ['with upper-case hex and 0x', text.replace(/[0-9a-f]{32,}/g, (hex) => `0x${hex.toUpperCase()}`)],
])('reads a keystore %s', async (_, file) => {
  expect(keystoreAddress(file)).toBe(signer.address)
  expect((await decryptKeystore(file, 'password')).address).toBe(signer.address)
})

test('a password opens its keystore however its accents are encoded', async () => {
  const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301']
  for (const [written, typed] of [
    [composed, decomposed],
    [decomposed, composed],
    [composed, Buffer.from(composed)],
  ]) {
    expect((await decryptKeystore(await encryptKeystore(KEY, written, cheap), typed)).address).toBe(signer.address)
  }
})

test('a wrong password is named as such, and not quoted', async () => {
  const { code, printed } = await failure(() => decryptKeystore(text, 'hunter2'))
  expect(code).toBe('WRONG_PASSWORD')
  expect(printed).not.toContain('hunter2')
})

test.each([
  ['a bare key', KEY, 'MALFORMED', /not JSON/],
  ['a quoted key', `"${KEY}"`, 'MALFORMED', /top level/],
  ['a file cut short', text.slice(0, 200), 'MALFORMED', /not JSON/],
  ['other JSON', '{}', 'MALFORMED', /"crypto"/],
  ['another version', { ...saved, version: 4 }, 'UNSUPPORTED_VERSION', /version 4/],
  ['another cipher', withCrypto(saved, { cipher: 'aes-128-cbc' }), 'MALFORMED', /aes-128-cbc/],
  ['another KDF', withCrypto(saved, { kdf: 'argon2' }), 'MALFORMED', /argon2/],
  ['a missing MAC', withCrypto(saved, { mac: undefined }), 'MALFORMED', /"mac"/],
  ['a damaged IV', withCrypto(saved, { cipherparams: { iv: '00'.repeat(16) } }), 'MALFORMED', /holds the key of/],
  ['an impossible cost', withParams(saved, { n: 1000 }), 'MALFORMED', /power of two/],
  ['a version that is no number', '{"version":{"toString":1}}', 'UNSUPPORTED_VERSION', /version an object/],
  ['too much memory', withParams(saved, { n: 2 ** 40 }), 'LIMIT_EXCEEDED', /scrypt memory/],
  ['too much work', withParams(saved, { n: 2 ** 18, p: 100 }), 'LIMIT_EXCEEDED', /scrypt work/],
  ['too many blocks', withParams(saved, { n: 2, p: 2 ** 20 }), 'LIMIT_EXCEEDED', /scrypt block count/],
  ['too many iterations', withParams(PBKDF2, { c: 2 ** 40 }), 'LIMIT_EXCEEDED', /PBKDF2 iteration/],
  ['a huge file', ' '.repeat(100_000), 'LIMIT_EXCEEDED', /keystore length/],
])('refuses %s', async (_, file, code, message) => {
  const error = await failure(() => decryptKeystore(file, 'password'))
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) })
  expect(error.printed).not.toContain(KEY.slice(0, 8))
})

test.each([
  ['no key', undefined, 'password'],
  ['a signer that has no key', { ...signer }, 'password'],
  ['no password', KEY, undefined],
])('writes no keystore for %s', async (_, key, password) => {
  await expect(encryptKeystore(key, password, cheap)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test.each([
  ['scrypt', SCRYPT],
  ['PBKDF2', PBKDF2],
])('timers run during %s, and a signal ends the wait', async (_, file) => {
  const opening = decryptKeystore(file, 'testpassword', { signal: AbortSignal.timeout(1) })
  await expect(opening).rejects.toMatchObject({ name: 'TimeoutError' })
})

test('deriveScryptKey follows RFC 7914', async () => {
  const key = await deriveScryptKey('password', Buffer.from('NaCl'), { n: 1024, r: 8, p: 16 })
  expect(toHex(key)).toBe('fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162')
})

test('deriveScryptKey names an argument of the wrong type', async () => {
  const [salt, cost] = [new Uint8Array(32), { n: 16, r: 1, p: 1 }]
  await expect(deriveScryptKey(1234, salt, cost)).rejects.toThrow('The password must be text or bytes')
  await expect(deriveScryptKey('password', undefined, cost)).rejects.toThrow('The salt must be bytes')
  await expect(deriveScryptKey('password', salt)).rejects.toThrow('The scrypt parameter n')
})

test('opens a keystore whose MAC is SHA3-256, as Bee does, and still tells a wrong password', async () => {
  const signer = createSigner()
  const file = JSON.parse(await encryptKeystore(signer, 'hive', { cost: { n: 2 } }))
  const { kdfparams, ciphertext } = file.crypto
  const derived = scryptSync('hive', fromHex(kdfparams.salt), 32, { N: 2, r: 8, p: 1 })
  file.crypto.mac = createHash('sha3-256').update(derived.subarray(16)).update(fromHex(ciphertext)).digest('hex')
  expect((await decryptKeystore(file, 'hive')).address).toBe(signer.address)
  await expect(decryptKeystore(file, 'wasp')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
})
