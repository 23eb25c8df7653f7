/** The first pass: a person's devices, from their statements alone. It gives the same in the account and in each space. */
import type { Link, Statement } from '../format/statement.js'
import { MOST_DEVICES_EVER } from '../limits.js'
import { addTo } from './graph.js'

export interface DeviceNode {
  id: string
  box: string
  link: Statement
  /** The root first, and the parent last. Only these can unlink it. */
  ancestors: readonly string[]
  /** Empty while it is linked. */
  unlinks: Statement[]
}

export interface Person {
  id: string
  /** The root's key to seal to. */
  box: string | undefined
  /** All that were ever linked, parents first. */
  devices: ReadonlyMap<string, DeviceNode>
  /** The statements that count. */
  statements: readonly Statement[]
}

/** Goes from the root down, so whatever bears on a device's word is settled before that word is read. */
export function personOf(id: string, statements: Iterable<Statement>): Person {
  const byAuthor = new Map<string, Statement[]>()
  const unique = new Map([...statements].filter(({ person }) => person === id).map((one) => [one.id, one]))
  for (const one of [...unique.values()].sort((a, b) => (a.id < b.id ? -1 : 1))) addTo(byAuthor, one.author, one)

  const devices = new Map<string, DeviceNode>()
  const counting: Statement[] = []
  const unlinks = new Map<string, Statement[]>()
  const authors: Pick<DeviceNode, 'id' | 'ancestors' | 'unlinks'>[] = [{ id, ancestors: [], unlinks: [] }]
  for (const author of authors) {
    const said = (byAuthor.get(author.id) ?? []).filter((one) =>
      author.unlinks.every(({ keeps }) => keeps.includes(one.id)),
    )
    for (const one of said) if (!one.link) addTo(unlinks, one.device, one)
    for (const link of said) {
      if (!link.link || link.device === id || devices.has(link.device)) continue
      if (devices.size >= MOST_DEVICES_EVER) break
      const ancestors = [...author.ancestors, author.id]
      const ended = (unlinks.get(link.device) ?? []).filter((unlink) => ancestors.includes(unlink.author))
      const device = { id: link.device, box: link.link.box, link, ancestors, unlinks: ended }
      devices.set(device.id, device)
      authors.push(device)
      counting.push(link, ...ended)
    }
  }
  return { id, box: (counting[0]?.link as Link | undefined)?.rootBox, devices, statements: counting }
}

export function linkedDevices({ devices }: Person): DeviceNode[] {
  return [...devices.values()].filter(({ unlinks }) => unlinks.length === 0)
}
