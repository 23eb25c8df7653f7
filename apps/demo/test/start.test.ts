import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { closing, startProgram, tempFolder } from '@skep/testing'
import { expect, onTestFinished, test } from 'vitest'
import { scriptedDevice } from './demo.js'

function start(...flags) {
  const main = join(import.meta.dirname, '../start/main.ts')
  const program = startProgram(process.execPath, ['--import', 'tsx', main, '--datadir', tempFolder(), ...flags])
  // Gently, so that it stops its node.
  onTestFinished(async () => {
    program.child.kill()
    await program.ended
  })
  return program
}

test('start prints one URL, where the app and its node answer, and stops both when interrupted', async () => {
  const program = start('--port', '0', '--node-port', '0')
  await expect.poll(() => program.lines.join()).toContain('Ctrl+C')
  const urls = program.lines.join('\n').match(/\w+:\/\/\S+/g)
  expect(urls).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/)])
  expect(await (await fetch(urls[0])).text()).toContain('<title>Skep</title>')
  const { node } = await (await fetch(`${urls[0]}config.json`)).json()
  const { connection } = await scriptedDevice(node)
  await connection.ready({ timeout: 100_000 })

  program.child.kill('SIGINT')
  expect(await program.ended).toMatchObject({ code: 0, stderr: '' })
  await expect.poll(() => connection.current.state).toBe('retrying')
})

test.each([
  ['--port', '--node-port'],
  ['--node-port', '--port'],
])('start says what to do when %s is taken', async (taken, other) => {
  const server = closing(createServer().listen(0, '127.0.0.1'))
  await once(server, 'listening')
  const { port } = server.address()
  const { code, stderr } = await start(taken, `${port}`, other, '0').ended
  expect(code).toBe(1)
  expect(stderr).toMatch(new RegExp(`^Port ${port} is taken.* start ${taken} PORT\n$`))
})
