import type { HexInput } from '@skep/hex'

/** What `readDir` gives. */
export interface FileSystemDirectory {
  /** Sorted, and without `.` and `..`. */
  children: string[]
}

/** One thing in a folder. A symbolic link is not followed. */
export interface Child {
  name: string
  type: FileDescription['type']
}

/** What a read gives: a copy that the caller may keep. */
export interface FileSystemFile {
  content: Uint8Array<ArrayBuffer>
}

/** What `stat` says of a file, a folder or a symbolic link. */
export interface FileDescription {
  type: 'file' | 'directory' | 'symlink'
  /** Type and permission bits, as in POSIX. */
  mode: number
  size: number
  /** In milliseconds since 1970, if it was recorded. */
  mtime?: number
  /** Of a file's content. */
  reference?: string
  contentType?: string
}

/**
 * Paths are from the root, with or without a leading slash. A mode is permission bits, with or without the bits of its
 * type. Only the owner's bits are enforced. The numbers that calls resolve to are always 0.
 */
export interface IFileSystem {
  /** @throws {@link SkepError} `FSE-ENOENT`; `FSE-EACCES-W` if the parent is not writable. */
  chmod(pathName: string, mode: number): Promise<number>
  /** @throws {@link SkepError} `FSE-ENOENT`, `FSE-EXISTS` or `FSE-EACCES-W` */
  createDir(directoryPath: string, dirMode: number): Promise<void>
  /**
   * Makes a file of a stored blob.
   * @throws {@link SkepError} `FSE-ENOENT`, `FSE-EXISTS` or `FSE-EACCES-W`; `CHUNK_MISSING`
   */
  createFile(directoryPath: string, fileHash: HexInput, fileName: string, fileMode: number): Promise<void>
  /** @throws {@link SkepError} `FSE-ENOENT` or `FSE-EACCES-R` */
  readDir(dirPath: string): Promise<FileSystemDirectory>
  /** @throws {@link SkepError} `FSE-ENOENT` or `FSE-EACCES-R` */
  readFile(filePath: string): Promise<FileSystemFile>
  /** Up to `length` bytes from `position`. Only the chunks of that range are fetched. */
  readFileInChunks(filePath: string, length: number, position: number): Promise<FileSystemFile>
  /** The path that a symbolic link leads to, as UTF-8. */
  readlink(filePath: string): Promise<FileSystemFile>
  /**
   * Moves a file or a folder. It replaces a file, or an empty folder, that is at `dest`.
   * @throws {@link SkepError} `FSE-ENOENT`; `FSE-EACCES-W` if either parent is not writable.
   */
  rename(src: string, dest: string): Promise<number>
  /** @throws {@link SkepError} `FSE-ENOENT`, `FSE-ENOTEMPTY`; `FSE-EACCES-W` if it or its parent is not writable. */
  rmdir(pathName: string): Promise<number>
  /** Follows symbolic links. */
  stat(path: string): Promise<FileDescription>
  /** Whether `readFileInChunks` works for a path. It does for every file. */
  supportsChunkedReading(path?: string): boolean
  /** Makes a link at `dest` that leads to `src`. An absolute `src` is from the root of this file system. */
  symlink(src: string, dest: string): Promise<void>
  /** @throws {@link SkepError} `FSE-ENOENT`; `FSE-EACCES-W` if it or its parent is not writable. */
  unlink(pathName: string): Promise<number>
}
