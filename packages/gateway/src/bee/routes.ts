import { checkInteger } from '@skep/errors/internal'
import type { Pss } from '@skep/pss'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { chunkRoutes } from './chunks.js'
import type { BeeContext } from './context.js'
import { downloadRoutes } from './downloads.js'
import { messageRoutes } from './messages.js'
import type { BeeApiOptions } from './options.js'
import { pinRoutes } from './pins.js'
import type { Postage } from './postage.js'
import { errorResponse, flagHeader, notOffered } from './protocol.js'
import { signedRoutes } from './signed.js'
import { stampRoutes } from './stamps.js'
import { statusRoutes } from './status.js'
import { tagRoutes } from './tags.js'
import { uploadRoutes } from './uploads.js'

const NO_ACT = "it lacks Bee's access control, so use Swarm-Encrypt or skep access"

/** By the reason, the first segments of the routes that are not offered. */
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
  [NO_ACT]: ['grantee'],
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
  ]

  const routes = createRoutes().onError(errorResponse)
  const roots = new Set(groups.flatMap((group) => group.routes.map(({ path }) => path.split('/')[1])))
  for (const root of roots) {
    routes.use(`/${root}/*`, (exchange, next) => {
      refuseAccessControl(exchange)
      return next()
    })
  }
  for (const group of groups) routes.route('/', group)
  for (const root of roots) {
    routes.all(`/${root}/*`, ({ req }) => {
      throw new HttpError(404, `There is no route ${req.method} ${req.path}.`)
    })
  }
  for (const [reason, names] of Object.entries(NOT_OFFERED)) {
    for (const name of names) routes.all(`/${name}/*`, () => Promise.reject(notOffered(`/${name}`, reason)))
  }
  return routes
}

/** To ignore these headers would publish what the client meant to protect. */
function refuseAccessControl(exchange: Exchange): void {
  if (flagHeader(exchange, 'Swarm-Act') || exchange.req.header('Swarm-Act-History-Address'))
    throw notOffered('Swarm-Act', NO_ACT)
}
