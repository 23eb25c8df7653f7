import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { available } from '@skep/testing'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

const hasBinary = await import('secp256k1/bindings.js').then(
  () => true,
  () => false,
)
const nativeTest = test.skipIf(!available('The libsecp256k1 binding', hasBinary))

async function node(...args) {
  const { stdout } = await promisify(execFile)(process.execPath, args)
  return stdout
}

async function answersWith(...flags) {
  return JSON.parse(await node(...flags, fileURLToPath(new URL('answers.mjs', import.meta.url))))
}

nativeTest('libsecp256k1 and the fallback agree, also on malformed input', async () => {
  const [native, fallback] = await Promise.all([answersWith(), answersWith('--no-addons')])
  expect([native.backend, fallback.backend]).toEqual(['libsecp256k1', 'noble'])
  expect(fallback.answers).toEqual(native.answers)
  expect(native.answers['high s 0']).toBe(native.answers['address 0'])
  expect(native.answers.infinity).toMatch(/^INVALID_SIGNATURE/)
  expect(fallback.required.join()).not.toContain('elliptic')
})

nativeTest('Node loads the binding on first use, and no other curve library', async () => {
  const { requiredOnImport, required } = await answersWith()
  expect(requiredOnImport).toEqual([])
  expect(required.join()).toMatch(/\.node\b/)
  expect(required.join()).not.toMatch(/elliptic|noble/)
})

test.each(['browser', 'node'])('a bundle for %s signs with noble, and brings no wallet code', async (platform) => {
  const contents = `
    import { createSigner, signatureBackend, verify } from '@skep/secp256k1'
    const signer = createSigner()
    const message = Uint8Array.of(1)
    console.log(signatureBackend(), String(verify(message, await signer.sign(message), signer.address)))`
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    platform,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  })
  expect(Object.keys(metafile.inputs).join()).not.toMatch(/scure|scrypt|elliptic/)
  expect(await node('--input-type=module', '--eval', outputFiles[0].text)).toBe('noble true\n')
})
