import type { FORMAT_FLAGS } from '../blob-flags.js'
import type { FlagValues } from '../command.js'

/** For every command that reads through an access manifest. */
export const ACCESS_FLAGS = {
  password: { value: 'FILE', help: 'A file with the password of protected content' },
  bzzaccount: { value: 'KEY', help: 'The name or address of the key that protected content was granted to' },
  access: {
    value: 'PUBLISHER:HISTORY',
    help: 'Opens a reference under Bee\'s access control, with what "skep access protect" or swarm-cli printed',
  },
} as const

export const PROGRESS_FLAGS = { progress: { help: 'Show progress on standard error' } } as const

/** For every command that stores a folder. */
export const FOLDER_FLAGS = {
  defaultpath: { value: 'FILE', help: 'The file in the folder to serve for an empty path, such as index.html' },
  errorpath: { value: 'FILE', help: 'The file in the folder to serve for a path that is not there' },
  times: { help: 'Record when each file was changed. The reference then depends on that too' },
  exclude: {
    value: 'PATTERN',
    multiple: true,
    help: "Leave out what matches, as a line of .gitignore would: .env, '*.log', /drafts/. May be repeated",
  },
  gitignore: { help: 'Leave out .git, and what git ignores by its .gitignore files' },
} as const

export const UPLOAD_FLAGS = {
  recursive: { short: 'r', help: 'Store a folder' },
  manifest: { help: 'Give --manifest=false to store the bare content' },
  encrypt: { help: 'Encrypt it. The reference then includes the key' },
  stdin: { help: 'Read standard input, as the path - does' },
  name: { value: 'NAME', help: "A single file's name in the manifest" },
  mime: { value: 'TYPE', help: "A single file's content type. Default: by its extension" },
  pin: { help: 'Pin it too' },
} as const

export type UploadFlags = FlagValues<typeof UPLOAD_FLAGS & typeof FOLDER_FLAGS & typeof FORMAT_FLAGS>
