import type { Command } from './command.js'

/** Verbs that serve one purpose. Help shows them together, in this order. */
export interface Group {
  title: string
  /** By the name of its file in `commands/`, what each verb is for. */
  verbs: Readonly<Record<string, string>>
}

/** Every verb. To add one, write `commands/VERB.ts`, which exports `commands`, and give it a line here. */
export const GROUPS: Readonly<Record<string, Group>> = {
  files: {
    title: 'Store and read files',
    verbs: {
      up: 'Store a file or a folder, and print its reference',
      down: 'Read a stored file or folder',
      ls: 'List the files in a stored folder',
      hash: "Print a file's reference, without storing it",
      manifest: 'Add, replace or remove one file of a stored folder',
      site: 'Keep the versions of a folder at one address',
      fs: 'Mount a stored folder',
    },
  },
  data: {
    title: 'Keep data that changes',
    verbs: {
      timeline: 'A chain of posts by one author',
      list: 'Values that one author appends',
      doc: 'A JSON document that merges edits',
      channel: 'A log that several people post to',
      versions: 'The history of objects',
      feed: 'A Swarm 0.5 feed',
    },
  },
  spaces: {
    title: 'Share with other people',
    verbs: {
      account: 'Make an account, link devices to it, or recover it',
      space: 'Make or join a space, and say who is in it',
    },
  },
  sync: {
    title: 'Sync and send messages',
    verbs: {
      node: 'Run a node, which serves apps and syncs with peers',
      sync: 'Exchange data with a node once, and exit',
      status: 'Show the state of the running node',
      peers: "List the running node's peers",
      remotes: 'List or forget the remotes that are owed data',
      quota: 'See and limit what each client stores on the node',
      pss: 'Send and receive messages through the running node',
    },
  },
  swarm: {
    title: 'Publish to Swarm',
    verbs: {
      stamps: 'Buy and manage postage, which pays for storage',
      publish: 'Send data to Swarm through a Bee node',
    },
  },
  privacy: {
    title: 'Manage keys and access',
    verbs: {
      key: 'Make, import and export the keys that sign',
      secret: 'Make a secret, which encrypts a structure',
      access: 'Let only some keys or passwords open a reference',
    },
  },
  store: {
    title: 'Look after the store',
    verbs: {
      pin: 'Fetch all of a file or a folder, and keep it',
      holds: 'List or drop what keeps data in the store',
      gc: 'Free the space of data that nothing holds',
      verify: 'Check the store for damage',
      repair: 'Mend a damaged store, and say what is lost',
      export: 'Write the store, or a part of it, to an archive',
      import: 'Add an archive to the store',
    },
  },
  shell: {
    title: 'Set up your shell',
    verbs: { completion: 'Complete commands and flags in bash, zsh or fish' },
  },
}

export function listVerbs(): string[] {
  return Object.values(GROUPS).flatMap(({ verbs }) => Object.keys(verbs))
}

/** Only the verb in use is loaded, so that start-up does not pay for the others. */
export async function loadVerb(verb: string): Promise<Command[]> {
  const module: { commands: Command[] } = await import(new URL(`./commands/${verb}.js`, import.meta.url).href)
  return module.commands
}
