import type { BzzClient } from '@skep/client'
import { SkepError } from '@skep/errors'
import type { Context } from '../context.js'
import { readToken } from '../credentials.js'
import type { ApiFlags } from './flags.js'

/** A client for the gateway that `--bzzapi` names, if it is given. */
export async function connectApi(context: Context, flags: ApiFlags): Promise<BzzClient | undefined> {
  const { bzzapi: url } = flags
  if (url === undefined && flags.token !== undefined) throw new SkepError('USAGE', '--token goes with --bzzapi.')
  if (url === undefined) return undefined
  if (!/^https?:\/\/./i.test(url))
    throw new SkepError('USAGE', `--bzzapi must be like http://localhost:8500, but is ${JSON.stringify(url)}.`)
  const { BzzClient } = await import('@skep/client')
  return new BzzClient({ url, token: await readToken(context, flags.token) })
}

/**
 * `url`, a reference or a `bzz:/` URL, with a reference in place of its ENS name if it has one. The name is looked up
 * with `--ens-api`, or else by the gateway, or else by the running node.
 */
export async function resolveName(context: Context, url: string, flags: ApiFlags, client?: BzzClient): Promise<string> {
  const [, scheme = '', name = '', path = ''] = /^\s*(bzz(?:-raw)?:\/*)?([^/:]+)(\/.*)?$/is.exec(url) ?? []
  if (!/.\../.test(name)) return url
  const apis = flags['ens-api']
  const options = { signal: context.signal }
  if (client && !apis) return scheme + (await client.hash(name, options)) + path
  const resolve = (!apis && context.daemon?.resolve) || (await import('@skep/gateway/ens')).createResolver(apis)
  return scheme + (await resolve(name, options)) + path
}
