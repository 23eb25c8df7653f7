import { SkepError } from '@skep/errors'
import type { Context } from '../context.js'
import type { Daemon } from './host.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** The command needs a running node, and none holds the data folder. */
    NODE_NOT_RUNNING: true
  }
}

/** The node that is running this command, for one that cannot do without. */
export function runningDaemon({ daemon, datadir }: Context): Daemon {
  if (daemon !== undefined) return daemon
  throw new SkepError('NODE_NOT_RUNNING', `No node is running for ${datadir}.`, {
    fix: 'Start one with "skep node", or name its folder with --datadir.',
  })
}
