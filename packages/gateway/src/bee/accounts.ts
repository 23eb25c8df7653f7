import { HttpError } from '../http/errors.js'
import { requireToken } from '../http/guards.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { BeeContext } from './context.js'
import { hexParameter, json } from './protocol.js'

/** What Bee gives as the address of a chequebook that was never deployed. */
export const NO_CHEQUEBOOK: string = `0x${'00'.repeat(20)}`
const BLOCKS_PER_ROUND = 152

/**
 * What Bee tells of debts, cheques, stake and rewards. Skep's peers do not pay each other and play no game for rewards, so
 * every amount is zero. Tools read these to show a node's state; the routes that would move money are not offered.
 */
export function accountRoutes({ node, postage }: BeeContext): Routes {
  const peers = (): string[] => node?.contacts().map(({ overlay }) => overlay) ?? []
  const peerOf = (exchange: Exchange): string => {
    const peer = hexParameter(exchange, 'peer', 32)
    if (peers().includes(peer)) return peer
    throw new HttpError(404, `${peer} is not a peer of this node.`)
  }
  const balance = (peer: string): object => ({ peer, balance: '0' })
  const settlement = (peer: string): object => ({ peer, received: '0', sent: '0' })
  const settlements = (): object => ({ totalReceived: '0', totalSent: '0', settlements: peers().map(settlement) })

  async function redistribution(): Promise<object> {
    const { block } = await postage.state()
    return {
      block,
      round: Math.floor(block / BLOCKS_PER_ROUND),
      phase: 'none',
      ...{ isHealthy: true, isFullySynced: true, isFrozen: false, hasSufficientFunds: false },
      ...{ lastWonRound: 0, lastPlayedRound: 0, lastFrozenRound: 0, lastSelectedRound: 0 },
      ...{ lastSampleDurationSeconds: 0, minimumGasFunds: '0', reward: '0', fees: '0' },
    }
  }

  const answers: Record<string, (exchange: Exchange) => object | Promise<object>> = {
    '/balances': () => ({ balances: peers().map(balance) }),
    '/balances/:peer': (exchange) => balance(peerOf(exchange)),
    '/consumed': () => ({ balances: peers().map(balance) }),
    '/consumed/:peer': (exchange) => balance(peerOf(exchange)),
    '/settlements': settlements,
    '/settlements/:peer': (exchange) => settlement(peerOf(exchange)),
    '/timesettlements': settlements,
    '/chequebook/address': () => ({ chequebookAddress: NO_CHEQUEBOOK }),
    '/chequebook/balance': () => ({ totalBalance: '0', availableBalance: '0' }),
    '/chequebook/cheque': () => ({ lastcheques: [] }),
    '/stake': () => ({ stakedAmount: '0' }),
    '/stake/withdrawable': () => ({ withdrawableAmount: '0' }),
    '/redistributionstate': redistribution,
  }
  const routes = createRoutes()
  for (const [path, answer] of Object.entries(answers)) {
    routes.get(path, async (exchange) => {
      requireToken(exchange)
      return json(await answer(exchange))
    })
  }
  return routes
}
