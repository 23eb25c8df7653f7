type Piece = Uint8Array | string

/** Bytes in any usual form. Text counts as UTF-8, and a Node stream is an async iterable. */
export type ByteSource = Piece | ArrayBuffer | Blob | ReadableStream<Piece> | AsyncIterable<Piece> | Iterable<Piece>
