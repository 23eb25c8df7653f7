declare module 'hypercore' {
  export default class Hypercore {
    constructor(folder: string)
    ready(): Promise<void>
    append(blocks: Uint8Array | Uint8Array[]): Promise<unknown>
    close(): Promise<void>
  }
}
