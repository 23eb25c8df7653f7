import type { AccessKey } from '@skep/access'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { redirect } from './answers.js'
import { downloadRoutes } from './downloads.js'
import { feedRoutes } from './feeds.js'
import { Finder } from './finder.js'
import { homeRoutes } from './home.js'
import { listingRoutes } from './listing.js'
import { pinRoutes } from './pins.js'
import { tagRoutes } from './tags.js'
import { uploadRoutes } from './uploads.js'

/** Swarm 0.5's HTTP API. */
export function bzzRoutes(services: Services, key: AccessKey | undefined): Routes {
  const finder = new Finder(services, key)
  const groups = [
    homeRoutes(services),
    downloadRoutes(services, finder),
    listingRoutes(services, finder),
    uploadRoutes(services),
    feedRoutes(services),
    pinRoutes(services),
    tagRoutes(services),
  ]
  const routes = createRoutes().get('*', async (exchange, next) =>
    // As in `bzz://<reference>`, the form in which links are often written.
    /^\/bzz[a-z-]*:\/\//.test(exchange.req.path) ? redirect(exchange, (path) => path.replace(/:\/+/, ':/')) : next(),
  )
  for (const group of groups) routes.route('/', group)

  const known = groups.flatMap((group) => group.routes)
  for (const path of new Set(known.map((route) => route.path))) {
    const allowed = ['HEAD', ...known.filter((route) => route.path === path).map(({ method }) => method)]
      .sort()
      .join(', ')
    routes.all(path, (exchange) => {
      throw new HttpError(405, `This route takes ${allowed}, not ${exchange.req.method}.`, { Allow: allowed })
    })
  }
  return routes
}
