import type { SkepNode } from '@skep/network/node'
import type { Store } from '@skep/store'

type Sample = number | Record<string, number>

/** The text of `GET /metrics`, in Prometheus's format. */
export async function metrics(store: Store, node: SkepNode): Promise<string> {
  const [stats, isSent] = await Promise.all([store.stats(), store.outbox.isSent()])
  const { peers, unreachable, depth, sent, received, violations, refusals } = node.status()
  const members = peers.filter(({ role }) => role === 'member').length
  const { user, system } = process.cpuUsage()
  const rows: [name: string, help: string, sample: Sample][] = [
    ['skep_store_chunks', 'Chunks in the store.', stats.chunks],
    ['skep_store_bytes', 'Bytes of chunks in the store.', stats.bytes],
    ['skep_store_cached_bytes', 'Bytes of chunks that nothing holds.', stats.cachedBytes],
    ['skep_outbox_pending', 'Whether anything written here has yet to reach a peer.', isSent ? 0 : 1],
    ['skep_peers', 'Connected peers.', { 'role="member"': members, 'role="client"': peers.length - members }],
    ['skep_peers_unreachable', 'Named peers that are not connected.', unreachable.length],
    [
      'skep_peers_failing',
      'Connected peers with which data does not get through.',
      peers.filter((p) => p.error).length,
    ],
    ['skep_neighbourhood_depth', 'The bin at which the neighbourhood begins.', depth],
    ['skep_sync_bytes_total', 'Bytes of the sync protocol.', { 'direction="in"': received, 'direction="out"': sent }],
    ['skep_sync_violations_total', 'Connections ended because the peer broke the protocol.', violations],
    ['skep_clients_refused_total', 'Clients turned away because the node was full.', refusals],
    ['process_cpu_seconds_total', 'User and system CPU time.', (user + system) / 1e6],
    ['process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()],
    ['process_start_time_seconds', 'When the process started, since 1970.', Math.floor(performance.timeOrigin / 1000)],
  ]
  return rows.map((row) => format(...row)).join('')
}

function format(name: string, help: string, sample: Sample): string {
  const lines =
    typeof sample === 'number'
      ? [`${name} ${sample}`]
      : Object.entries(sample).map(([labels, value]) => `${name}{${labels}} ${value}`)
  return `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n${lines.join('\n')}\n`
}
