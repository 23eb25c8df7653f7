/** Adds `--ens-api` and `--bzzapi` to commands that take references. */
import type { Command } from '../command.js'
import type { Context } from '../context.js'
import { connectApi, resolveName } from './connect.js'
import { API_FLAGS, type ApiFlags, ENS_FLAGS } from './flags.js'
import type { GatewayContext } from './gateway-context.js'

/** Lets the arguments that help shows as one of `labels` be ENS names. */
export function withNames(command: Command, labels: readonly string[] = ['URL', 'REFERENCE']): Command {
  const named = (command.args ?? '').split(' ').map((label) => labels.includes(label))
  if (!named.includes(true)) return command
  return {
    ...command,
    flags: { ...command.flags, ...ENS_FLAGS },
    async run(context, args, flags) {
      const resolving = args.map((arg, i) =>
        named[i] ? resolveName(context, arg, flags as ApiFlags, onGateway(context)?.client) : arg,
      )
      return command.run(context, await Promise.all(resolving), flags)
    },
  }
}

/** With `--bzzapi`, the command runs in a `GatewayContext`. */
export function withApi(command: Command): Command {
  return {
    ...command,
    flags: { ...command.flags, ...API_FLAGS },
    async run(local, args, flags) {
      const client = await connectApi(local, flags as ApiFlags)
      if (client === undefined) return command.run(local, args, flags)
      const context = new (await import('./gateway-context.js')).GatewayContext(local, client)
      return command.run(context, args, flags).finally(() => context.close())
    },
  }
}

/** The context, if it is that of a command under `--bzzapi`. */
export function onGateway(context: Context): GatewayContext | undefined {
  return 'client' in context ? (context as GatewayContext) : undefined
}
