import type { Extent } from './records.node.js'
import type { Series } from './series.node.js'

const WINDOW_SIZE = 32 << 10

/**
 * Reads records one at a time. A walk along links, as through a timeline, reads neighbours in turn, so the second read in
 * one part of a file keeps that part. The bytes of a series never change once they can be read.
 */
export class Window {
  readonly #files: Series
  #last: { file: number; start: number; bytes?: Buffer } | undefined

  constructor(files: Series) {
    this.#files = files
  }

  read(extent: Extent): Buffer | Promise<Buffer> {
    const { file, offset, size } = extent
    const [start, last] = [offset - (offset % WINDOW_SIZE), this.#last]
    const [from, to] = [offset - start, offset - start + size]
    if (last?.file !== file || last.start !== start) this.#last = { file, start }
    else if (to <= WINDOW_SIZE) {
      // So little is read on this thread.
      last.bytes ??= this.#files.read({ file, offset: start, size: WINDOW_SIZE }) as Buffer
      if (to <= last.bytes.length) return Buffer.from(new Uint8Array(last.bytes.subarray(from, to)).buffer)
    }
    return this.#files.read(extent)
  }
}
