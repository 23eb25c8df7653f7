/** Apart from `internal.ts`, so that a page which loads these on demand does not get them at once. */

export { keepEach } from './keep-each.js'
export { PerWriter } from './per-writer.js'
export { followWriters } from './writers.js'
