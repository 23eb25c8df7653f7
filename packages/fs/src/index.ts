export type {} from './errors.js'
export {
  FileSystem,
  type FileSystemConfig,
  type FileSystemOptions,
  openFileSystem,
  type WriteFileOptions,
} from './file-system.js'
export type { Child, FileDescription, FileSystemDirectory, FileSystemFile, IFileSystem } from './types.js'
