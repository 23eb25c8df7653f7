/** Between manifests and folders on disk. */
export { type AddFolderOptions, addFolder, attributesOf, type ReadFolderOptions, readFolder } from './read.node.js'
export { type WriteFolderOptions, writeEntry, writeFolder } from './write.node.js'
