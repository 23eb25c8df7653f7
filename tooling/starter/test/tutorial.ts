/** Reads the tutorial as a person does: a block with a path after its language is a file, or a change to one. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '@skep/checks/workspace'
import { expect } from 'vitest'

const STEPS = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8').split(/^## \d+\. /m)

export function blocksOf(step: number) {
  const blocks = STEPS[step].matchAll(/^```(\w+) ?(.*)\n([\s\S]*?)^```/gm)
  return [...blocks].map(([, language, path, text]) => ({ language, path, text }))
}

/** Each as its words. */
export function commandsOf(step: number) {
  const lines = blocksOf(step).flatMap(({ language, text }) => (language === 'sh' ? text.trim().split('\n') : []))
  return lines.map((line) => line.split(' '))
}

export function writeStep(step: number, project: string) {
  for (const { language, path, text } of blocksOf(step).filter(({ path }) => path)) {
    const file = join(project, path)
    writeFileSync(file, language === 'diff' ? text.split('@@\n').reduce(patch, readFileSync(file, 'utf8')) : text)
  }
}

function patch(source: string, hunk: string) {
  const without = (sign) => hunk.replace(new RegExp(`^\\${sign}.*\n`, 'gm'), '').replace(/^./gm, '')
  expect(source).toContain(without('+'))
  return source.replace(without('+'), () => without('-'))
}
