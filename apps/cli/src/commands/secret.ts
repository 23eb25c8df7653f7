import { mkdir, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { SkepError } from '@skep/errors'
import { fileError } from '@skep/errors/internal/node'
import { randomBytes, toHex } from '@skep/hex'
import { type Command, command } from '../command.js'

export const commands: Command[] = [
  command({
    name: 'secret new',
    args: 'FILE',
    summary: 'Make a file with a new random secret, for --secret or --token',
    details: [
      'Only you can read the file, and one that exists is never replaced. FILE may be - for standard output.',
      'Whoever has the secret can read what it encrypts, and nobody can without it: keep a copy.',
    ].join('\n'),
    async run(context, [file = '']) {
      const secret = toHex(randomBytes(32))
      if (file === '-') return context.print(secret, { secret })
      const path = context.path(file)
      try {
        await mkdir(dirname(path), { recursive: true, mode: 0o700 })
        await writeFile(path, `${secret}\n`, { mode: 0o600, flag: 'wx', flush: true })
      } catch (error) {
        const { code, syscall } = error as NodeJS.ErrnoException
        if (code !== 'EEXIST' || syscall !== 'open') throw fileError('write', file, error)
        throw new SkepError('ALREADY_EXISTS', `${file} exists, and what it encrypts would be lost with it.`, {
          fix: 'Choose another name.',
        })
      }
      await context.print(undefined, { path })
    },
  }),
]
