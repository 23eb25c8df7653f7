import { isSkepError, SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import type { Change } from './backend.js'
import { json, none } from './codecs.js'
import { Index } from './collection.js'
import { Batch, type Engine } from './engine.js'

export interface Declaration {
  name: string
  type: string
  /** The first byte of each of its keys. */
  id: number
}

/** Id 0 has the schema and the keyring, and 255 is left free to end the last range. */
const MOST_COLLECTIONS = 254

/** The names and types of a shed's collections, kept in the shed itself. */
export class Schema {
  readonly #engine: Engine
  readonly #version: number
  readonly #record: Index<null, { version: number; collections: Declaration[] }>

  /** As last read, so that opening reads the schema once, and not once for each collection. */
  #seen: Declaration[] = []

  constructor(engine: Engine, version: number) {
    this.#version = version
    this.#engine = engine
    this.#record = new Index(engine, 0, { key: none, value: json() })
  }

  async read(): Promise<Declaration[]> {
    const { version = 1, collections = [] } = (await this.#record.get(null, this.#engine.postponed)) ?? {}
    if (version !== 1 && version !== this.#version) throw unsupportedVersion('database schema', version, this.#version)
    return collections
  }

  /** The change that gives the schema the back end's version, unless it has that. */
  async raiseVersion(): Promise<Change[]> {
    const batch = new Batch()
    if ((await this.#record.get(null))?.version !== this.#version) this.#write(await this.read(), batch)
    return this.#engine.seal(batch.changes)
  }

  /** The id of `name`, which is added if it is new. */
  async declare(name: string, type: string): Promise<number> {
    const seen = this.#seen.find((collection) => collection.name === name && collection.type === type)
    if (seen !== undefined) return seen.id
    let added: Declaration[] = []
    const declared = this.#engine.transaction(async (batch) => {
      const collections = await this.read()
      const known = collections.find((collection) => collection.name === name)
      this.#seen = collections
      if (known?.type === type) return known.id
      if (known !== undefined) {
        throw new SkepError('SCHEMA_MISMATCH', `"${name}" is stored as ${known.type}, but is declared as ${type}.`, {
          fix: 'Declare it as it was stored, or copy its data to a new name.',
        })
      }
      const id = collections.length + 1
      checkLimit('number of collections in a shed', id, MOST_COLLECTIONS)
      added = [...collections, { name, type, id }]
      this.#write(added, batch)
      return id
    })
    return declared.catch((error) => {
      // A folder that takes no writes must still open in a release that has more collections.
      if (this.#version === 1 || !isSkepError(error, 'STORAGE_FULL', 'STORAGE_READ_ONLY')) throw error
      this.#write(added, this.#engine.postponed)
      return added.length
    })
  }

  rename(name: string, newName: string): Promise<boolean> {
    return this.#engine.transaction(async (batch) => {
      const collections = await this.read()
      const known = collections.find((collection) => collection.name === name)
      if (known === undefined || name === newName) return false
      if (collections.some((collection) => collection.name === newName)) {
        throw new SkepError('ALREADY_EXISTS', `"${name}" cannot be renamed to "${newName}", which exists already.`)
      }
      known.name = newName
      this.#seen = []
      this.#write(collections, batch)
      return true
    })
  }

  #write(collections: Declaration[], batch: Batch): void {
    this.#record.put(null, { version: this.#version, collections }, batch)
  }
}
