/** Between manifests and folders on disk. */
export { fileError } from './disk.node.js'
export { type AddFolderOptions, addFolder, attributesOf, type ReadFolderOptions, readFolder } from './read.node.js'
export { type WriteFolderOptions, writeEntry, writeFolder } from './write.node.js'
