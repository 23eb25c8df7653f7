/**
 * Bundles the command into `dist`. Loading a few files in place of hundreds is most of its start-up time, and the result
 * installs without the other packages. What `dependencies` lists, native addons and WebAssembly, stays outside.
 */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'

const require = createRequire(import.meta.url)
const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
const beside = (name: string, file: string): string => join(dirname(require.resolve(name)), file)

rmSync('dist', { recursive: true, force: true })
const { metafile } = await build({
  entryPoints: {
    main: 'src/main.ts',
    ...Object.fromEntries(
      readdirSync('src/commands').map((file) => [`commands/${file.slice(0, -3)}`, `src/commands/${file}`]),
    ),
    // Their packages load these by path, from beside the code that needs them.
    'hash-worker.node': beside('@skep/keccak', 'hash-worker.node.js'),
    'read-worker.node': beside('@skep/fs/node', 'read-worker.node.js'),
    'curve-noble': beside('@skep/secp256k1', 'curve-noble.js'),
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // Without `module`, which would choose the browser's code.
  conditions: [],
  // Node's entry is CommonJS, which cannot be shaken.
  alias: { rxjs: join(dirname(require.resolve('rxjs/package.json')), 'dist/esm/index.js') },
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  banner: { js: "const require = globalThis.process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  metafile: true,
  logLevel: 'warning',
})
writeFileSync('dist/LICENSES.txt', licensesOf(Object.keys(metafile.inputs)))

/** The notices of the other projects whose code is in the bundle. */
function licensesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
    return [`${name} ${version}: ${license}`, ...texts.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    )
  })
  return notices.sort().join(`\n${'-'.repeat(80)}\n`)
}
