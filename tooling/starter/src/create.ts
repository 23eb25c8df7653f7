import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { messageOf, SkepError } from '@skep/errors'
import { type Manager, vendor } from '@skep/release/vendor'

const TEMPLATE = fileURLToPath(new URL('../template', import.meta.url))
const PACKAGES = ['network', 'react', 'store', 'yjs']
/** What `git init`, an editor or a file manager leaves in a folder that its owner calls empty. */
const TRACES = ['.git', '.idea', '.vscode', '.DS_Store', 'Thumbs.db']

/**
 * Writes a new app into `folder`, which is made if need be. It does not install. If it fails, it leaves no file behind.
 * @throws {@link SkepError} `INVALID_ARGUMENT` if the folder is not empty or cannot be made; what {@link vendor} throws.
 */
export function createApp(folder: string, manager: Manager): void {
  const [first] = contentOf(folder)
  if (first !== undefined) {
    throw new SkepError('INVALID_ARGUMENT', `${folder} is not empty: it has ${first}.`, {
      fix: 'Name a new folder. To add Skep to a project that exists, use "pnpm vendor".',
    })
  }
  try {
    cpSync(TEMPLATE, folder, { recursive: true })
    const manifest = join(folder, 'package.json')
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace('skep-app', packageNameOf(folder)))
    vendor(folder, PACKAGES, { manager })
  } catch (error) {
    for (const name of contentOf(folder)) rmSync(join(folder, name), { recursive: true })
    throw error
  }
}

function contentOf(folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true })
    return readdirSync(folder).filter((name) => !TRACES.includes(name))
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', `${folder} cannot be used as a folder: ${messageOf(cause)}.`, { cause })
  }
}

/** Package managers allow fewer characters than file systems do. */
function packageNameOf(folder: string): string {
  const words = basename(folder)
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return words?.join('-') ?? 'skep-app'
}
