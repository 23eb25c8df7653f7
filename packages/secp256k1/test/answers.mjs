// Prints the back end in use and its answers to a fixed set of good and bad inputs.
import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import { fromHex, toHex } from '@skep/hex'
import { createSigner, decompressPublicKey, recoverDigestAddress, signatureBackend } from '@skep/secp256k1'

const ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n
const FIELD = 2n ** 256n - 2n ** 32n - 977n
const word = (value) => value.toString(16).padStart(64, '0')
const sample = (label) => createHash('sha256').update(label).digest('hex')
const EDGES = [0n, 1n, 2n, 5n, ORDER / 2n, ORDER / 2n + 1n, ORDER - 1n, ORDER, FIELD, FIELD + 1n, 2n ** 256n - 1n].map(
  word,
)

const required = () => Object.keys(createRequire(import.meta.url).cache)
const requiredOnImport = required()
const answers = {}

function ask(question, action) {
  try {
    const answer = action()
    answers[question] = typeof answer === 'string' ? answer : toHex(answer)
  } catch (error) {
    answers[question] = `${error.code}: ${error.message}`
  }
}

for (let i = 0; i < 16; i++) {
  const signer = createSigner(sample(`key ${i}`))
  const digest = sample(`digest ${i}`)
  const signature = toHex(signer.signDigest(digest))
  const [r, s, v] = [signature.slice(0, 64), signature.slice(64, 128), Number(signature.slice(128))]
  const point = decompressPublicKey(signer.publicKey)
  ask(`address ${i}`, () => signer.address)
  ask(`signature ${i}`, () => signature)
  ask(`high s ${i}`, () => recoverDigestAddress(digest, `${r}${word(ORDER - BigInt(`0x${s}`))}0${v ^ 1}`))
  ask(`random signature ${i}`, () => recoverDigestAddress(digest, `${sample(`r ${i}`)}${s}1b`))
  ask(`secret ${i}`, () => signer.sharedSecret(`02${sample(`peer ${i}`)}`))
  ask(`prefix ${i} of 65 bytes`, () => decompressPublicKey(Uint8Array.of(i, ...point.subarray(1))))
  ask(`prefix ${i} of 33 bytes`, () => decompressPublicKey(Uint8Array.of(i, ...point.subarray(1, 33))))
}

const signer = createSigner(sample('key'))
for (const edge of EDGES) {
  ask(`key ${edge}`, () => createSigner(edge).publicKey)
  ask(`x ${edge}`, () => signer.sharedSecret(`03${edge}`))
  ask(`x and y ${edge}`, () => decompressPublicKey(edge + edge))
  ask(`sign ${edge}`, () => signer.signDigest(edge))
  ask(`recover ${edge}`, () => recoverDigestAddress(edge, signer.signDigest(edge)))
  for (const s of EDGES) ask(`r ${edge} s ${s}`, () => recoverDigestAddress(sample('digest'), `${edge}${s}1c`))
}

// With R the generator and s equal to the digest, the key would be the point at infinity.
const generatorX = toHex(createSigner(word(1n)).publicKey.subarray(1))
ask('infinity', () => recoverDigestAddress(word(7n), fromHex(`${generatorX}${word(7n)}1b`)))

console.log(JSON.stringify({ backend: signatureBackend(), answers, requiredOnImport, required: required() }))
