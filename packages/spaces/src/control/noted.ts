import { aessiv } from '@noble/ciphers/aes.js'
import { deriveKey } from '@skep/blobs'
import type { SkepError } from '@skep/errors'
import { decodeNotes, type Entrance, encodeNotes, type Name, type Notes } from '../format/notes.js'
import { idOf } from '../format/operation.js'
import type { Node } from './graph.js'
import { type Keychain, tryOpen } from './keychain.js'
import type { State } from './state.js'

const NO_NOTES: Notes = { names: [] }

export function sealNotes(value: Notes, key: Uint8Array): Uint8Array {
  return cipherOf(key).encrypt(encodeNotes(value))
}

/** What the notes that count say, as far as this device can open them. Of two about one thing, the later wins. */
export class Noted {
  names: Map<string, Name> = new Map()
  /** In an account's log: its spaces, by id. */
  spaces: Map<string, Entrance> = new Map()
  /** Those of them whose listing the unlink of its author does not keep. The person's other devices may never read it. */
  strays: Set<string> = new Set()
  readonly #opened = new Map<string, Notes>()

  textOf(id: string): string {
    return this.names.get(id)?.text ?? ''
  }

  /** A name that is newer than the one that it replaces, whatever the clocks say. */
  rename(of: string, text: string): Name {
    const after = Math.min((this.names.get(of)?.at ?? 0) + 1, Number.MAX_SAFE_INTEGER)
    return { of, text, at: Math.max(Date.now(), after) }
  }

  /** The name that `other` has for `id`, if it should replace the one here. */
  newerIn(other: Noted, id: string): Name | undefined {
    const name = other.names.get(id)
    return name && name.text !== this.textOf(id) && name.at > (this.names.get(id)?.at ?? -1) ? name : undefined
  }

  update(state: State, keychain: Keychain, report: (problem: SkepError, node: Node) => void): void {
    ;[this.names, this.spaces, this.strays] = [new Map(), new Map(), new Set()]
    for (const node of state.nodes) {
      const { names, listing } = this.#open(node, keychain, report)
      // A space stays listed although the device that joined it was unlinked by one that had not heard of that.
      const lists = listing?.isListed === true && state.person(node.person).devices.has(node.author)
      for (const name of names) {
        if (mayName(state, node, name.of) || (lists && name.of === idOf(listing.entrance)))
          this.names.set(name.of, name)
        else if (isAdmissionOf(state, node, name.of)) this.names.set(name.of, { ...name, at: 0 })
      }
      if (lists && !state.isByDevice(node)) this.strays.add(idOf(listing.entrance))
      if (lists) this.spaces.set(idOf(listing.entrance), listing.entrance)
      else if (listing && state.isByDevice(node)) this.spaces.delete(idOf(listing.entrance))
    }
  }

  #open(node: Node, keychain: Keychain, report: (problem: SkepError, node: Node) => void): Notes {
    const key = node.notes && keychain.get(node.notes.epoch ?? node.id)
    if (key && !this.#opened.has(node.id)) {
      const plain = tryOpen(() => cipherOf(key).decrypt(node.notes?.sealed as Uint8Array))
      try {
        this.#opened.set(node.id, decodeNotes(plain ?? new Uint8Array(0)))
      } catch (error) {
        this.#opened.set(node.id, NO_NOTES)
        report(error as SkepError, node)
      }
    }
    return this.#opened.get(node.id) ?? NO_NOTES
  }
}

/** People name themselves and their devices, and admins name the space. */
function mayName(state: State, node: Node, subject: string): boolean {
  if (!subject.startsWith('0x')) return state.isByAdmin(node)
  return (subject === node.person || state.person(node.person).devices.has(subject)) && state.isByDevice(node)
}

/** An admin passes on the name of one whom it admits. */
function isAdmissionOf(state: State, node: Node, subject: string): boolean {
  return node.grant?.admits === true && (state.grants.get(subject) ?? []).some(({ id }) => id === node.id)
}

function cipherOf(key: Uint8Array): ReturnType<typeof aessiv> {
  return aessiv(deriveKey(key, 'skep/notes'))
}
