/**
 * Brings a document over from Erebos, whose Automerge 0.12 has a format that today's cannot read.
 *
 * @example
 * ```ts
 * const content = await readErebosDoc({ store, feed: old.metaFeed })
 * const doc = await DocWriter.open({ store, signer, feed: { user: signer.address, name: 'notes' }, doc: content })
 * ```
 * @module
 */
export { type ErebosDocParams, parseErebosDoc, readErebosDoc } from './read.js'
