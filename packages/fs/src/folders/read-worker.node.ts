import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { parentPort } from 'node:worker_threads'
import { type Answer, type Found, SMALL_FILE } from './small-files.node.js'

let scratch = new Uint8Array(0)

/** Reads a file into `scratch`, if it is small and nothing is amiss. */
function readAt(offset: number, path: string): Found | undefined {
  let file: number | undefined
  try {
    file = openSync(path, 'r')
    const { size, mode, mtimeMs } = fstatSync(file)
    const isWhole = size <= SMALL_FILE && readSync(file, scratch, offset, size + 1, 0) === size
    return isWhole ? { offset, size, mode, mtimeMs } : undefined
  } catch {
    return undefined
  } finally {
    if (file !== undefined) closeSync(file)
  }
}

parentPort?.on('message', (paths: string[]) => {
  if (scratch.length <= paths.length * SMALL_FILE) scratch = new Uint8Array(paths.length * SMALL_FILE + 1)
  let end = 0
  const files = paths.map((path) => {
    const found = readAt(end, path)
    end += found?.size ?? 0
    return found
  })
  const answer: Answer = { files, bytes: scratch.slice(0, end) }
  parentPort?.postMessage(answer, [answer.bytes.buffer])
})
