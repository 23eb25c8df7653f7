/** A back end that refuses every write while `isFull` is set. It lies below `@skep/errors`, and so imitates its error. */
export function fillableDisk<T extends { write(changes: never): Promise<void> }>(backend: T): T & { isFull: boolean } {
  const full = Object.assign(new Error('The disk is full.'), { name: 'SkepError', code: 'STORAGE_FULL', details: {} })
  const disk = {
    ...backend,
    isFull: false,
    write: (changes: never): Promise<void> => (disk.isFull ? Promise.reject(full) : backend.write(changes)),
  }
  return disk
}
