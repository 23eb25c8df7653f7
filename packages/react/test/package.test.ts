import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SkepApp, useSpaces } from '@skep/react'
import { hasAccount } from '@skep/spaces'
import { openStore } from '@skep/store'
import { closing, startProgram, tempFolder } from '@skep/testing'
import { build } from 'esbuild'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'

const FOLDER = join(import.meta.dirname, '..')
const Spaces = () => useSpaces().length

test('on a server every entry imports, and the provider renders its fallback and opens nothing', async () => {
  for (const entry of ['channel', 'document', 'timeline', 'yjs'])
    expect(Object.keys(await import(`../dist/${entry}.js`))).toEqual([expect.stringMatching(/^use/)])
  const store = closing(await openStore())
  const page = createElement(SkepApp, { store, node: null, fallback: 'Opening' }, createElement(Spaces))
  expect(renderToString(page)).toBe('<!--$-->Opening<!--/$-->')
  expect(await hasAccount(store)).toBe(false)
})

test('a hook outside the provider says what is missing', () => {
  expect(() => renderToString(createElement(Spaces))).toThrow(/outside a SkepApp/)
})

test.each([
  ['index', []],
  ['channel', ['channels']],
  ['document', ['doc-sync']],
  ['timeline', ['timeline']],
  ['yjs', ['yjs']],
])('%s brings no structure but its own', async (entry, expected) => {
  const structures = ['channels', 'doc-sync', 'timeline', 'yjs']
  const { metafile } = await build({
    entryPoints: [join(FOLDER, `dist/${entry}.js`)],
    external: [...structures, 'network', 'spaces', 'store']
      .map((name) => `@skep/${name}`)
      .concat('yjs', 'rxjs', 'react'),
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  })
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path))
  expect(structures.filter((name) => imported.includes(`@skep/${name}`))).toEqual(expected)
})

test('the hooks are typed from their arguments, and the examples of the manual compile', async () => {
  const project = tempFolder()
  mkdirSync(join(project, 'node_modules/@skep'), { recursive: true })
  const links = { '@skep/react': '.', '@skep/app': '../app', '@types': 'node_modules/@types' }
  for (const [name, path] of Object.entries(links))
    symlinkSync(join(FOLDER, path), join(project, 'node_modules', name), 'junction')
  const pages = ['README.md', '../../docs/react.md'].map((page) => readFileSync(join(FOLDER, page), 'utf8'))
  const examples = [/```tsx\n(.*?)```/s.exec(pages[0]), ...pages[1].matchAll(/```tsx?\n(.*?)```/gs)].map(
    (match) => match[1],
  )
  const sources = [readFileSync(join(FOLDER, 'test/typed.tsx'), 'utf8'), ...examples]
  for (const [i, source] of sources.entries()) writeFileSync(join(project, `${i}.tsx`), source)
  const compilerOptions = {
    strict: true,
    jsx: 'react-jsx',
    module: 'preserve',
    types: [],
    skipLibCheck: true,
    noEmit: true,
  }
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }))

  const program = startProgram(process.execPath, [join(FOLDER, '../../node_modules/typescript/bin/tsc'), '-p', project])
  expect([(await program.ended).code, program.lines]).toEqual([0, []])
  expect(examples.length).toBeGreaterThan(5)
})
