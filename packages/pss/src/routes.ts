import { compareDistance, proximity } from '@skep/chunk'
import type { Contact, SkepNode } from '@skep/network/node'
import { ADDRESS_SIZE } from './names.js'

/** Peers in order of preference. The message goes to the first that takes it. */
export type Route = Contact[]

/** How many peers are tried for one hop. */
const CHOICES = 3

/** Whether an address, whole or partial, covers this node or lies in its neighbourhood. */
export function isNear(node: SkepNode, address: string): boolean {
  if (node.mode === 'mirror' || node.overlay.startsWith(address)) return true
  return proximity(node.overlay, padded(address)) >= node.hive.depth
}

/**
 * Where a message goes next. Mirrors form no particular shape, so they pass it to each other. An overlay carries it by
 * one path to its address and spreads it there, where the recipient passes it on like any other node.
 */
export function routesFor(node: SkepNode, isLight: boolean, address: string, from?: Contact): Route[] {
  const others = node.contacts().filter(({ id }) => id !== from?.id)
  const members = others.filter(({ role }) => role === 'member')
  const isCovered = ({ overlay }: Contact): boolean => overlay.startsWith(address)
  const each = (contacts: Contact[]): Route[] => contacts.map((contact) => [contact])

  if (isLight) return from ? [] : each(members)
  if (node.mode === 'mirror') return each(others.filter((peer) => !peer.remote.identity.light || isCovered(peer)))
  if (isNear(node, address)) {
    const neighbours = new Set(node.hive.neighbours())
    return each(others.filter((peer) => neighbours.has(peer) || isCovered(peer)))
  }
  const target = padded(address)
  const nearer = members
    .filter(({ overlay }) => compareDistance(target, overlay, node.overlay) < 0)
    .sort((a, b) => compareDistance(target, a.overlay, b.overlay))
  return [nearer.slice(0, CHOICES), ...each(others.filter((peer) => peer.role === 'client' && isCovered(peer)))]
}

function padded(address: string): string {
  return address.padEnd(2 * ADDRESS_SIZE, '0')
}
