/** `skep node` over HTTP: beside the Swarm 0.5 node at `SWARM_URL` if that is set, and under 200 clients. */
import { spawn } from 'node:child_process'
import { randomBytes, randomInt } from 'node:crypto'
import { once } from 'node:events'
import { Agent, type IncomingMessage, request } from 'node:http'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { median, report, seconds, withFolder } from '@skep/bench'

const BIN = fileURLToPath(new URL('../node_modules/@skep/cli/bin/skep.js', import.meta.url))
const SIZE = 50 << 20
const ROUNDS = 3
const CLIENTS = 200
const DURATION = 60_000

type Speeds = Record<'upload' | 'download', number>

const agent = new Agent({ keepAlive: true })

/** A GET, or a POST of `body`. */
async function call(url: string, body?: Buffer | string, headers = {}): Promise<Buffer[]> {
  const sent = request(url, { agent, headers, method: body === undefined ? 'GET' : 'POST' }).end(body)
  const [response] = (await once(sent, 'response')) as [IncomingMessage]
  const pieces: Buffer[] = await response.toArray()
  if (response.statusCode !== 200 && response.statusCode !== 206) throw new Error(`${url}: ${pieces.join('')}`)
  return pieces
}

function check(pieces: Buffer[], expected: Buffer): void {
  if (!Buffer.concat(pieces).equals(expected)) throw new Error('The download differs from the upload.')
}

/** In MB/s, of content that the node has not seen. */
async function transfer(url: string): Promise<Speeds> {
  const content = randomBytes(SIZE)
  let pieces: Buffer[] = []
  const upload = await seconds(async () => (pieces = await call(`${url}/bzz-raw:/`, content)))
  const download = await seconds(async () => (pieces = await call(`${url}/bzz-raw:/${pieces.join('')}`)))
  check(pieces, content)
  return { upload: SIZE / 1e6 / upload, download: SIZE / 1e6 / download }
}

async function compare(skep: string, swarm: string | undefined): Promise<void> {
  const ours: Speeds[] = []
  const theirs: Speeds[] = []
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await transfer(skep))
    if (swarm) theirs.push(await transfer(swarm))
  }
  for (const [way, atLeast] of [
    ['upload', 3],
    ['download', 1],
  ] as const) {
    const [own, other] = [ours, theirs].map((runs) => median(runs.map((run) => run[way]))) as [number, number]
    report(`50 MiB, ${way}: Skep`, own, 'MB/s')
    if (!swarm) continue
    report(`50 MiB, ${way}: Swarm`, other, 'MB/s')
    report(`50 MiB, ${way}: Skep against Swarm`, own / other, '×', { atLeast })
  }
  if (!swarm) console.log('  SWARM_URL is not set, so the comparison with Swarm is skipped.')
}

/** Each client uploads a file, reads it back, lists its manifest and reads a range of a shared file, again and again. */
async function crowd(url: string): Promise<void> {
  const shared = randomBytes(8 << 20)
  const sharedUrl = `${url}/bzz-raw:/${(await call(`${url}/bzz-raw:/`, shared)).join('')}`
  const end = Date.now() + DURATION
  const memory: number[] = []
  let [requests, errors] = [0, 0]
  const visit = async (): Promise<void> => {
    const content = randomBytes(randomInt(1, 16_384))
    const root = (await call(`${url}/bzz:/`, content, { 'Content-Type': 'application/octet-stream' })).join('')
    check(await call(`${url}/bzz:/${root}/`), content)
    await call(`${url}/bzz-list:/${root}/`)
    const start = randomInt(shared.length - 65_536)
    check(
      await call(sharedUrl, undefined, { Range: `bytes=${start}-${start + 65_535}` }),
      shared.subarray(start, start + 65_536),
    )
    requests += 4
  }
  const sample = async (): Promise<void> => {
    memory.push(
      Number(/^process_resident_memory_bytes (\d+)/m.exec((await call(`${url}/metrics`)).join(''))?.[1]) / 1e6,
    )
    await new Promise((resolve) => setTimeout(resolve, 1000))
  }
  const repeat = async (task: () => Promise<void>): Promise<void> => {
    while (Date.now() < end) await task().catch((error) => errors++ === 0 && console.error(error))
  }
  const time = await seconds(() => Promise.all([sample, ...Array(CLIENTS).fill(visit)].map(repeat)))

  const third = (n: number): number => median(memory.slice(((n - 1) * memory.length) / 3, (n * memory.length) / 3))
  report(`${CLIENTS} clients for a minute: requests`, requests / time, '/s')
  report(`${CLIENTS} clients for a minute: errors`, errors, '', { atMost: 0 })
  for (const n of [1, 2, 3]) report(`Resident memory in third ${n} of that minute`, third(n), 'MB')
  report('The last third against the second', third(3) / third(2), '×', { atMost: 1.1 })
}

async function withNode(work: (url: string) => Promise<void>): Promise<void> {
  await withFolder(async (folder) => {
    const args = [BIN, 'node', '--datadir', folder, '--bzzport', '0', '--port', '0', '--json']
    const node = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
    const exited = once(node, 'exit')
    try {
      const [line] = await once(createInterface(node.stdout), 'line')
      await work(JSON.parse(line).http)
    } finally {
      node.kill()
      await exited
    }
  })
}

await withNode((url) => compare(url, process.env.SWARM_URL?.replace(/\/$/, '')))
await withNode(crowd)
agent.destroy()
