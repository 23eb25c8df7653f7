import { SkepApp } from '@skep/react'
import { createElement, StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { expect, onTestFinished, vi } from 'vitest'

/** Renders below a `SkepApp`, in StrictMode, until the test ends. Whatever React warns of fails the test. */
export function render(props, ...children) {
  const element = document.createElement('div')
  const root = createRoot(element, { onCaughtError() {} })
  const warnings = vi.spyOn(console, 'error')
  const show = (...children) =>
    root.render(createElement(StrictMode, null, createElement(SkepApp, { fallback: 'Loading', ...props }, ...children)))
  onTestFinished(() => {
    root.unmount()
    const { calls } = warnings.mock
    warnings.mockRestore()
    expect(calls).toEqual([])
  })
  show(...children)
  return {
    element,
    show,
    unmount: () => root.unmount(),
    shows: (text) => expect.poll(() => element.textContent).toEqual(text),
  }
}

/** An element that shows what `describe` makes of a hook's result, and keeps the result of each render. */
export function probe(useHook, describe = () => '') {
  const results = []
  function Probe() {
    results.push(useHook())
    return describe(results.at(-1))
  }
  return {
    element: createElement(Probe),
    results,
    get last() {
      return results.at(-1)
    },
  }
}
