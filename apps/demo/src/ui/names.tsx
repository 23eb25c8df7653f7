/** How a person is shown. Two members can choose the same name, but cannot have the same id. */
import { type Member, useMembers } from '@skep/react'
import type { CSSProperties, ReactNode } from 'react'
import { LONGEST_NAME } from '../skep/shapes.js'
import { useWorkspace } from './hooks.js'

const HUES = [165, 205, 250, 295, 345]

/** Enough of an id for two people to compare by eye. */
export function fingerprint(id: string): string {
  return id.slice(2, 18).replace(/.{4}(?!$)/g, '$& ')
}

export function nameOf(id: string | undefined, members: readonly Member[]): string {
  const member = members.find((other) => other.id === id)
  if (member === undefined) return id === undefined ? 'Someone' : 'A former member'
  return member.name.trim().slice(0, LONGEST_NAME) || member.id.slice(0, 8)
}

export function hueOf(id: string | undefined, members: readonly Member[]): number {
  if (members.some((member) => member.id === id && member.role === 'owner')) return 75
  return HUES[Number.parseInt(id?.slice(-4) ?? '0', 16) % HUES.length] as number
}

export function Name({ of }: { of: string | undefined }): ReactNode {
  return (
    <bdi className="name" title={of}>
      {nameOf(of, useMembers(useWorkspace().space))}
    </bdi>
  )
}

export function Avatar({ of }: { of: string }): ReactNode {
  const members = useMembers(useWorkspace().space)
  return (
    <span className="avatar" style={{ '--hue': hueOf(of, members) } as CSSProperties} aria-hidden="true">
      {Array.from(nameOf(of, members))[0]?.toUpperCase()}
    </span>
  )
}
