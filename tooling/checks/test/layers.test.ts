import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { findLayerViolations } from '../src/layers.js'

test('finds imports that point up, are undeclared or need Node', () => {
  const root = tempFolder()
  const folder = join(root, 'packages/store')
  mkdirSync(join(folder, 'src'), { recursive: true })
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ dependencies: { '@skep/feeds': '*', '@skep/hex': '*' } }),
  )
  writeFileSync(
    join(folder, 'src/a.ts'),
    "import {\n  a,\n} from 'viem/ens'\nimport 'node:fs'\nexport * from '@skep/hex'\n",
  )
  writeFileSync(join(folder, 'src/a.node.ts'), "import 'node:fs'\n")

  expect(findLayerViolations(root)).toEqual([
    'store depends on @skep/feeds, which is not below it',
    'store/src/a.ts imports viem, which it does not declare',
    'store/src/a.ts imports node:fs, but is not a .node.ts file',
  ])
})
