import { execFileSync, spawn } from 'node:child_process'
import { createCipheriv, createHash } from 'node:crypto'
import { once } from 'node:events'
import { createReadStream, readFileSync } from 'node:fs'
import { rm, writeFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { inTurns, report, seconds, withFolder } from '@skep/bench'

const SKEP = createRequire(import.meta.url).resolve('@skep/cli/bin/skep.js')
const SIZE = 2e9

/** Bytes that neither repeat nor compress. */
function* noise(): Generator<Buffer> {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16))
  const zeros = Buffer.alloc(1e6)
  for (let done = 0; done < SIZE; done += zeros.length) yield cipher.update(zeros)
}

async function digest(path: string): Promise<string> {
  const hash = createHash('sha256')
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(piece)
  return hash.digest('hex')
}

/** Runs the command and reports its pace, and its peak of anonymous memory: that leaves out mapped files. */
async function measure(label: string, args: string[]): Promise<string> {
  const child = spawn(process.execPath, [SKEP, ...args], { stdio: ['ignore', 'pipe', 'inherit'] })
  let peak = 0
  const sampler = setInterval(() => {
    const status = child.exitCode === null ? readFileSync(`/proc/${child.pid}/status`, 'utf8') : ''
    peak = Math.max(peak, Number(/RssAnon:\s*(\d+)/.exec(status)?.[1] ?? 0) * 1024)
  }, 20)
  const output = text(child.stdout)
  const elapsed = await seconds(() => once(child, 'exit'))
  clearInterval(sampler)
  if (child.exitCode !== 0) throw new Error(`skep ${args.join(' ')} failed.`)
  report(label, SIZE / 1e6 / elapsed, 'MB/s')
  report(`${label}, peak memory`, peak / 1e6, 'MB', { atMost: 250 })
  return (await output).trim()
}

await withFolder(async (folder) => {
  const [small, input, output] = [join(folder, 'small'), join(folder, 'in'), join(folder, 'out')]
  const datadir = ['--datadir', join(folder, 'data')]
  await writeFile(small, 'hello')
  const time = (args: string[]) => (): Promise<number> => seconds(() => execFileSync(process.execPath, args))
  const start = await inTurns(15, {
    node: time(['--eval', '']),
    help: time([SKEP, '--help']),
    hash: time([SKEP, 'hash', small]),
    up: time([SKEP, 'up', '--manifest=false', small, ...datadir]),
  })
  report('Bare Node starts in', start.node * 1000, 'ms')
  report('skep --help ÷ bare Node', start.help / start.node, '×', { atMost: 3 })
  report('skep hash of a small file ÷ bare Node', start.hash / start.node, '×', { atMost: 3 })
  report('skep up of a small file, flushed ÷ bare Node', start.up / start.node, '×')

  if (process.platform !== 'linux') return console.log('  Memory is measured on Linux only.')
  await writeFile(input, noise())
  const expected = await digest(input)
  const reference = await measure('skep up, 2 GB', ['up', '--manifest=false', input, ...datadir])
  await rm(input)
  await measure('skep down, 2 GB', ['down', reference, output, ...datadir])
  if ((await digest(output)) !== expected) throw new Error('The file came back changed.')
})
