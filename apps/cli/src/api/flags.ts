import type { FlagValues } from '../command.js'

export const ENS_FLAGS = {
  'ens-api': {
    value: 'URL',
    multiple: true,
    help: 'An Ethereum node that resolves ENS names, as [TLD:][REGISTRY@]URL',
  },
} as const

/** For every command that can work on a gateway in place of the store here. */
export const API_FLAGS = {
  bzzapi: { value: 'URL', help: 'Use the gateway at this URL, and not the store here' },
  token: { value: 'FILE', help: 'A file with the token that the gateway needs for writes' },
} as const

export type ApiFlags = FlagValues<typeof API_FLAGS & typeof ENS_FLAGS>
