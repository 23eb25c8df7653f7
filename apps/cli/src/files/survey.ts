/** A look through a folder before any of it is stored: what the user's patterns leave out, and what may be private. */
import { lstat, readdir } from 'node:fs/promises'
import { dirname, join, relative, sep } from 'node:path'
import ignore, { type Ignore } from 'ignore'
import type { Context } from '../context.js'
import { readText } from '../input.js'
import { mayBePrivate } from './private-names.js'

export interface Survey {
  /** Paths from the folder, with `/` between names. What is below one of them is not listed. */
  excluded: Set<string>
  /** Likewise, of what is not excluded. */
  mayBePrivate: string[]
}

/** The patterns of one file. They apply to `above` + the path from the surveyed folder, less the `below` that it begins with. */
interface Rules {
  patterns: Ignore
  above: string
  below: string
}

export async function surveyFolder(
  context: Context,
  root: string,
  options: { exclude?: readonly string[] | undefined; gitignore?: boolean | undefined; skip?: string | undefined },
): Promise<Survey> {
  const survey: Survey = { excluded: new Set(), mayBePrivate: [] }
  // "./drafts" is what a shell completes, and a leading "#" is a comment only in a file.
  const given = compile((options.exclude ?? []).map((pattern) => pattern.replace(/^\.\//, '/').replace(/^#/, '\\#')))

  async function visit(folder: string, outer: readonly Rules[], isNamed: boolean): Promise<void> {
    context.signal.throwIfAborted()
    // Reading the folder for real says why that fails.
    const items = await readdir(join(root, folder), { withFileTypes: true }).catch(() => [])
    const hasRules = options.gitignore && items.some((item) => item.name === '.gitignore' && item.isFile())
    const rules = hasRules
      ? [{ patterns: await readRules(context, join(root, folder, '.gitignore')), above: '', below: folder }, ...outer]
      : outer
    for (const item of items) {
      const path = folder + item.name
      if (path === options.skip) continue
      const asGitSees = item.isDirectory() ? `${path}/` : path
      if (given.ignores(asGitSees) || (options.gitignore && (item.name === '.git' || isIgnored(rules, asGitSees)))) {
        survey.excluded.add(path)
        continue
      }
      const isPrivate = !isNamed && mayBePrivate(item.name)
      if (isPrivate) survey.mayBePrivate.push(asGitSees)
      if (item.isDirectory()) await visit(asGitSees, rules, isNamed || isPrivate)
    }
  }

  await visit('', options.gitignore ? await rulesFromAbove(context, root) : [], false)
  return survey
}

/** The nearest file that says anything of a path decides. */
function isIgnored(rules: readonly Rules[], path: string): boolean {
  for (const { patterns, above, below } of rules) {
    const { ignored, unignored } = patterns.test(above + path.slice(below.length))
    if (ignored || unignored) return ignored
  }
  return false
}

/** The rules of the repository that the folder is in, nearest first. */
async function rulesFromAbove(context: Context, root: string): Promise<Rules[]> {
  const found: Rules[] = []
  const take = async (folder: string, file: string): Promise<void> => {
    if (!(await lstat(join(folder, file)).catch(() => undefined))?.isFile()) return
    const names = relative(folder, root).split(sep).filter(Boolean)
    const patterns = await readRules(context, join(folder, file))
    // The user has named this folder, so it counts even where git ignores all of it, as it does a built site.
    for (let depth = 1; depth <= names.length; depth++)
      patterns.add(
        `!/${names
          .slice(0, depth)
          .join('/')
          .replace(/[\\*?[]/g, '\\$&')}/`,
      )
    found.push({ patterns, above: names.map((name) => `${name}/`).join(''), below: '' })
  }
  for (let folder = root; ; folder = dirname(folder)) {
    if (folder !== root) await take(folder, '.gitignore')
    if (await lstat(join(folder, '.git')).catch(() => undefined)) {
      await take(folder, '.git/info/exclude')
      return found
    }
    if (folder === dirname(folder)) return []
  }
}

async function readRules(context: Context, file: string): Promise<Ignore> {
  return compile((await readText(context, file)).split('\n'))
}

function compile(patterns: readonly string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns)
}
