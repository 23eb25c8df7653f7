export { available, hasVectors, readVectors } from './available.js'
export { pattern, type Random, seededRandom } from './data.js'
export { collect, record } from './sequences.js'
export { closing, folderSize, tempFolder } from './teardown.js'
