import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { listPackages, ROOT } from '../src/workspace.js'

const proseOf = (path) => readFileSync(path, 'utf8').replace(/```.*?```/gs, '')
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test('every link between pages leads to a file, and to a heading in it', () => {
  const tools = readdirSync(join(ROOT, 'tooling')).map((name) => join(ROOT, 'tooling', name))
  const pages = [
    ...[ROOT, ...tools, ...listPackages().map(({ folder }) => folder)].map((folder) => join(folder, 'README.md')),
    ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((path) => join(ROOT, 'docs', path)),
    join(ROOT, 'CHANGELOG.md'),
  ].filter((path) => path.endsWith('.md') && existsSync(path))

  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path)
      const isSound = existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor))
      return isSound ? [] : `${relative(ROOT, page)}: ${link.slice(2, -1)}`
    }),
  )

  expect(pages.length).toBeGreaterThan(50)
  expect(broken).toEqual([])
})
