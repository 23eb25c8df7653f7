import { join } from 'node:path'
import { SkepApp, useSpaces } from '@skep/react'
import { hasAccount } from '@skep/spaces'
import { openStore } from '@skep/store'
import { closing, startProgram } from '@skep/testing'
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

test('the hooks are typed from their arguments', async () => {
  const tsc = join(FOLDER, '../../node_modules/typescript/bin/tsc')
  const program = startProgram(process.execPath, [tsc, '-p', join(FOLDER, 'test/types')])
  expect([(await program.ended).code, program.lines]).toEqual([0, []])
})
