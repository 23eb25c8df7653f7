import { type Operation, parentsOf } from '../format/operation.js'
import { addTo, type Graph } from './graph.js'

/** The operations that cannot join the graph yet, because they or some of their ancestors have not come. */
export class Backlog {
  readonly #graph: Graph
  readonly #waiting = new Map<string, Operation>()
  readonly #waitingFor = new Map<string, string[]>()
  readonly #refused = new Set<string>()
  /** For an operation of which only a part is here, the chunk that it lacks. */
  readonly #partial = new Map<string, string>()
  /** The users in whose feeds each was found. `undefined` stands for an entrance. */
  readonly #sources = new Map<string, Set<string | undefined>>()

  constructor(graph: Graph) {
    this.#graph = graph
  }

  knows(id: string): boolean {
    return this.#graph.has(id) || this.#waiting.has(id) || this.#refused.has(id)
  }

  /** Notes that an operation exists, on the word of `user`'s feed. */
  announce(id: string, user?: string): void {
    if (this.#graph.has(id) || this.#refused.has(id)) return
    this.#sources.set(id, (this.#sources.get(id) ?? new Set<string | undefined>()).add(user))
  }

  lacks(id: string, chunk: string): void {
    this.#partial.set(id, chunk)
  }

  refuse(id: string): void {
    this.#refused.add(id)
    this.#sources.delete(id)
  }

  /** Adds an operation to the graph if it can be, and then all that were waiting for it. */
  add(first: string, operation: Operation): void {
    const isReady = (one: Operation): boolean => parentsOf(one).every((parent) => this.#graph.has(parent))
    this.#partial.delete(first)
    this.#waiting.set(first, operation)
    for (const parent of parentsOf(operation)) if (!this.#graph.has(parent)) addTo(this.#waitingFor, parent, first)
    const ready = [first]
    for (const id of ready) {
      const waiting = this.#waiting.get(id)
      if (!waiting || !isReady(waiting)) continue
      this.#graph.add(id, waiting)
      for (const child of this.#waitingFor.get(id) ?? []) ready.push(child)
      for (const known of [this.#waiting, this.#waitingFor, this.#sources]) known.delete(id)
    }
  }

  /**
   * What the feeds of some users lead to: the operations that wait, and the ids of those that are missing, each with the
   * chunk to wait for. So whatever somebody has started is given up once they are heard no more.
   */
  pursue(isHeard: (user: string) => boolean): { waiting: Operation[]; missing: Map<string, string> } {
    const [waiting, missing, reached] = [[] as Operation[], new Map<string, string>(), new Set<string>()]
    for (const [id, users] of this.#sources)
      if ([...users].some((user) => user === undefined || isHeard(user))) reached.add(id)
    for (const id of reached) {
      const operation = this.#waiting.get(id)
      if (operation) waiting.push(operation)
      else if (!this.knows(id)) missing.set(id, this.#partial.get(id) ?? id)
      for (const parent of operation ? parentsOf(operation) : []) reached.add(parent)
    }
    return { waiting, missing }
  }
}
