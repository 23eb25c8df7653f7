/** The code that a page loads only if it has a private structure, or asks about forks. */

interface OnDemand<M> {
  loaded?: M
  load(): Promise<M>
}

export const cipher: OnDemand<typeof import('./cipher.js')> = /* @__PURE__ */ onDemand(() => import('./cipher.js'))
export const resolving: OnDemand<typeof import('./resolving.js')> = /* @__PURE__ */ onDemand(
  () => import('./resolving.js'),
)

/** For those who cannot wait for it later, such as a simulation in virtual time. */
export async function loadAll(): Promise<void> {
  await Promise.all([cipher.load(), resolving.load()])
}

function onDemand<M>(load: () => Promise<M>): OnDemand<M> {
  return {
    async load() {
      this.loaded ??= await load()
      return this.loaded
    },
  }
}
