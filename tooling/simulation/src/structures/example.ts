/** The structure that docs/guides/writing-a-structure.md builds. */
import { observe } from '@skep/store'
import { map } from 'rxjs'
import { Ledger } from './ledger.js'
import { commonOf, fromEach, type Structure } from './structure.js'

export const ledgers: Structure = {
  name: "guide's ledger",
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 1,
  open({ store, signer, users, secret }) {
    const open = (writers: readonly string[]): Ledger => new Ledger({ store, signer, secret, writers, name: 'trip' })
    const ledger = open(users)
    const textOf = ({ what }: { what: string }): string => what
    return {
      write: ([text], options) => ledger.append(text as string, 100, options),
      read: (wanted, options) =>
        fromEach(['all'], () => (wanted.length === users.length ? ledger : open(wanted)).iterate(options), textOf),
      live: () => observe((signal) => ledger.follow({ signal })).pipe(map(textOf)),
      common: commonOf(ledger),
    }
  },
}
