import { generateKernel, WORKSPACE } from './kernel.js'

export const EMBEDDED_FILE: URL = new URL('../../../packages/keccak/src/kernel.generated.ts', import.meta.url)

/** The source file through which @skep/keccak carries the kernel, with no need for a bundler plugin or a fetch. */
export function embeddedSource(): string {
  const lines = Buffer.from(generateKernel())
    .toString('base64')
    .match(/.{1,120}/g) as string[]
  return `// Generated from tooling/keccak-wasm by \`pnpm --filter @skep/keccak-wasm generate\`. Do not edit.

/** The kernel keeps its constants and state below this offset in its memory. */
export const WORKSPACE = ${WORKSPACE}

export const KERNEL_BASE64: string = \`
${lines.join('\n')}
\`
`
}
