declare module 'hypercore' {
  const Hypercore: new (folder: string) => object
  export default Hypercore
}

declare module 'hyperbee' {
  interface Writable {
    put(key: string, value: unknown): Promise<void>
  }
  export default class Hyperbee implements Writable {
    constructor(core: object, options: { keyEncoding: string; valueEncoding: string })
    ready(): Promise<void>
    put(key: string, value: unknown): Promise<void>
    batch(): Writable & { flush(): Promise<void> }
    createReadStream(): AsyncIterable<unknown>
    close(): Promise<void>
  }
}
