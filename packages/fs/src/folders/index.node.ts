/** Between manifests and folders on disk. */
export { type AddFolderOptions, addFolder, type ReadFolderOptions, readFolder } from './read.node.js'
export { type WriteFolderOptions, writeFolder } from './write.node.js'
