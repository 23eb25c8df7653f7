// npm runs this when it installs the repository by its git URL. It builds the command, which is all that the root
// package ships. It is JavaScript because nothing has been built yet, and does nothing for pnpm, which works in place.
import { execSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs'

const isNpm = process.env.npm_execpath?.endsWith('npm-cli.js')
if (isNpm && !existsSync('dist/main.js')) {
  const pnpm = `npx -y ${JSON.parse(readFileSync('package.json', 'utf8')).packageManager}`
  // npm's settings for the outer install, such as --global, must not reach the inner one.
  const isOuter = (name) =>
    /^npm_(config_(global|prefix|location|omit|include|force|user_agent)|lifecycle|package)/i.test(name)
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOuter(name))), CI: 'true' }
  const run = (line) => execSync(`${pnpm} ${line}`, { env, stdio: ['ignore', 2, 2] })
  rmSync('node_modules', { recursive: true, force: true })
  run('install --frozen-lockfile --ignore-scripts --prod=false --filter skep --filter "@skep/cli..."')
  run('--config.verify-deps-before-run=false --filter "@skep/cli..." run build')
  cpSync('apps/cli/dist', 'dist', { recursive: true })
}
