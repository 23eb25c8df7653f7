import { checkInteger } from '@skep/errors/internal'
import type { Pss } from '@skep/pss'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { granteeRoutes, refuseProtection } from './access.js'
import { accountRoutes } from './accounts.js'
import { chunkRoutes } from './chunks.js'
import type { BeeContext } from './context.js'
import { downloadRoutes } from './downloads.js'
import { messageRoutes } from './messages.js'
import type { BeeApiOptions } from './options.js'
import { pinRoutes } from './pins.js'
import type { Postage } from './postage.js'
import { errorResponse, notOffered } from './protocol.js'
import { signedRoutes } from './signed.js'
import { stampRoutes } from './stamps.js'
import { statusRoutes } from './status.js'
import { tagRoutes } from './tags.js'
import { uploadRoutes } from './uploads.js'

/** By the reason, the first segments of the routes that are not offered, except for what `accountRoutes` reads. */
const NOT_OFFERED: Readonly<Record<string, readonly string[]>> = {
  'its peers do not pay each other': [
    'accounting',
    'balances',
    'chequebook',
    'consumed',
    'settlements',
    'timesettlements',
  ],
  'it takes no part in storage incentives': ['rchash', 'redistributionstate', 'stake'],
  'its peers are managed by the flags of skep node': ['blocklist', 'connect', 'pingpong', 'welcome-message'],
}

/** Bee's HTTP API. */
export function beeRoutes(
  services: Services,
  postage: Postage,
  { bee = {}, pss }: { bee?: BeeApiOptions; pss?: Pss },
): Routes {
  const { node, forwards = false } = bee
  const redundancy = checkInteger('redundancy', bee.redundancy ?? 0, { max: 4 })
  const context: BeeContext = { ...services, postage, node, forwards, redundancy }
  const groups = [
    statusRoutes(context, pss),
    stampRoutes(context),
    uploadRoutes(context),
    downloadRoutes(context),
    chunkRoutes(context),
    signedRoutes(context),
    pinRoutes(context),
    tagRoutes(context),
    messageRoutes(context, pss),
    granteeRoutes(context),
    accountRoutes(context),
  ]

  const routes = createRoutes().onError(errorResponse)
  routes.use('/pss/*', (exchange, next) => {
    refuseProtection(exchange)
    return next()
  })
  for (const group of groups) routes.route('/', group)
  for (const [reason, names] of Object.entries(NOT_OFFERED)) {
    for (const name of names)
      routes.all(`/${name}/*`, ({ req }) => Promise.reject(notOffered(`${req.method} ${req.path}`, reason)))
  }
  for (const root of new Set(groups.flatMap((group) => group.routes.map(({ path }) => path.split('/')[1])))) {
    routes.all(`/${root}/*`, ({ req }) => {
      throw new HttpError(404, `There is no route ${req.method} ${req.path}.`)
    })
  }
  return routes
}
