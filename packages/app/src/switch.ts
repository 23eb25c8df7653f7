/** The offline switch of a page. It outlasts a reload, and holds for all the tabs of the app. */

export interface Switch {
  readonly isOn: boolean
  set(isOn: boolean): void
}

/** @param name - That of the store. Without one, and outside a page, nothing is remembered. */
export function openSwitch(name: string | undefined, onChange: (isOn: boolean) => void, signal: AbortSignal): Switch {
  const key = `${name}/offline`
  const storage = name === undefined ? undefined : pageStorage()
  if (storage)
    addEventListener('storage', (event) => event.key === key && onChange(event.newValue === null), { signal })
  return {
    isOn: storage?.getItem(key) == null,
    set(isOn) {
      onChange(isOn)
      if (isOn) storage?.removeItem(key)
      else storage?.setItem(key, '')
    },
  }
}

function pageStorage(): Storage | undefined {
  try {
    return globalThis.window?.localStorage
  } catch {
    // A browser can deny it to a page.
    return undefined
  }
}
