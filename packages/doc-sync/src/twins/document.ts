import type { Backend } from '../crdt/automerge.js'
import type { Container } from '../crdt/values.js'
import { ROOT } from '../encoding/operations.js'
import { contentOf } from './content.js'
import type { Origins } from './origins.js'
import { isObject, type Node, ROOT_NODE, View } from './view.js'

type Target = Pick<Node, 'type' | 'members'>

/** What the methods of a united backend share: the current view, and the twins behind each id that was handed out. */
export class UnitedDocument {
  readonly backend: Backend
  readonly origins: Origins
  /** See {@link View}. It lasts from one version to the next, through the edit between them. */
  readonly surplus: Map<string, number> = new Map()
  /** The objects that have been handed out, by the id of each of their twins. */
  readonly #shown = new Map<string, Node>()
  #view: View | undefined

  constructor(backend: Backend, origins: Origins) {
    this.backend = backend
    this.origins = origins
  }

  view(heads?: string[]): View {
    // Asking for the heads would end an edit that is under way.
    if (heads && (this.backend.pendingOps() > 0 || heads.join() !== this.backend.getHeads().join()))
      return new View(this.backend, this.origins, heads)
    this.#view ??= new View(this.backend, this.origins, undefined, this.surplus)
    return this.#view
  }

  /** Runs an edit. */
  edit<R>(work: () => R): R {
    try {
      return work()
    } finally {
      this.#view = undefined
    }
  }

  show<N extends Node | undefined>(node: N): N {
    for (const id of node && isObject(node) ? node.members : []) {
      if ((node as Node).members.length > 1) this.#shown.set(id, node as Node)
      else this.#shown.delete(id)
    }
    return node
  }

  /** @param name - An object's id, which the keys of a path may follow, after slashes. */
  target(name: string, heads?: string[]): Target {
    const [first, ...keys] = name.split('/').filter(Boolean)
    const id = name.startsWith('/') ? ROOT : (first as string)
    let target: Target = this.#shown.get(id) ?? { type: this.backend.objInfo(id).type as Node['type'], members: [id] }
    for (const key of name.startsWith('/') && first ? [first, ...keys] : keys) {
      const child = this.view(heads).child(target, key)
      if (child === undefined || !isObject(child)) throw new RangeError(`invalid path ${name}: no object at ${key}`)
      target = child
    }
    return target
  }

  content(heads: string[] | undefined, state: unknown): Container {
    const isShared = (id: string): boolean => id === ROOT || this.origins.changeOf(id) !== undefined
    // Automerge is quicker at what has no twins in it. `ensure` can add twins anywhere, but seldom does.
    const isDeep = ![...this.origins.contested(this.backend)].every(isShared)
    const view = this.view(heads)
    const visit = (node: Node): boolean => {
      if (view.heads === undefined) this.show(node)
      return node.type !== 'text' && (isDeep || isShared(node.id))
    }
    return contentOf(view, ROOT_NODE, state, visit) as Container
  }
}
