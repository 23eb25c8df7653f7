import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listLibraries, listPackages } from '@skep/checks/workspace'
import { fillFolder, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { reportCommand } from '../src/command-report.js'
import { declaredCodes } from '../src/error-codes.js'
import { findCommandBreaks } from '../src/promises/command.js'
import { findBreaks, sectionsOf } from '../src/promises/libraries.js'

/** A copy of `api` from each release. They never change. */
const PROMISED = join(import.meta.dirname, '../promised')

describe.each(readdirSync(PROMISED))('what %s promised', (release) => {
  const read = (file) => readFileSync(join(PROMISED, release, file), 'utf8')
  const sections = readdirSync(join(PROMISED, release)).flatMap((file) => sectionsOf(read(file)))

  test('every export is still there, and none is narrowed', () => {
    const promised = new Map(sections.filter(([title]) => title.startsWith('@skep/')))
    const entries = new Map(listLibraries().flatMap((library) => [...library.entries]))

    expect(promised.size).toBeGreaterThan(30)
    expect(findBreaks(promised, entries, tempFolder())).toEqual([])
  })

  test('every error code is still there', () => {
    const codes = listPackages().flatMap(({ folder }) => declaredCodes(folder))
    const promised = sections.flatMap(([title, text]) => (title === 'Error codes' ? text.match(/\S+/g) : []))

    expect(promised.filter((code) => !codes.includes(code))).toEqual([])
  })

  test('the command still takes every verb, argument and flag', async () => {
    expect(findCommandBreaks(read('cli.txt'), await reportCommand())).toEqual([])
  })
})

test('the comparison of libraries finds each kind of break, and allows widening and moving', () => {
  const promised = `
export interface Options { mode?: 'a' | 'b'; depth?: number }
export interface Result { size: number }
export type Gone = string;
export class Log<T> {
  constructor(name: string);
  moved(value: T): Result;
  widened(options?: Options): void;
  narrowed(key: string | number): void;
  inline(options?: { erase?: boolean; keep?: boolean }): void;
  shortened(a: string, b?: string): void;
  static open(): Log<string>;
}
export function generic<T extends Result>(value: T): T;
export function vaguer(): string;
export function stricter(options: Options): void;`
  const today = `
export interface Options { mode?: 'a' | 'b' | 'c'; more?: true }
export interface Result { size: number; more: true }
declare class Base<T> { #private; moved(value: T, more?: true): Result }
export declare class Log<T> extends Base<T> {
  constructor(name: string, needed: true);
  widened(options?: Options | string): void;
  narrowed(key: string): void;
  inline(options?: { keep?: boolean }): void;
  shortened(a: string): void;
}
export declare function generic<T extends Result | Options | { size: number }>(value: T): T;
export declare function vaguer(): string | undefined;
export declare function stricter(options: Options & { needed: true }): void;`
  const folder = fillFolder(tempFolder(), { 'today.d.ts': today })

  const breaks = findBreaks(
    new Map(Object.entries({ kept: promised, lost: '' })),
    new Map([['kept', join(folder, 'today.d.ts')]]),
    folder,
  )

  expect(breaks.map((line) => line.replace('kept: ', '').split(/:| is gone/)[0]).sort()).toEqual([
    'Gone',
    'Log.inline(options).erase',
    'Log.narrowed',
    'Log.open',
    'Log.shortened(b)',
    'Log.widened(options).depth',
    'Options.depth',
    'lost',
    'new Log',
    'stricter',
    'stricter(options).depth',
    'vaguer',
  ])
})

test('the comparison of the command finds each kind of break, and allows widening', () => {
  const promised = 'skep a X\n    --b, -b\n    --c V...\n    --d\n    --e V\nskep f [X]\nskep g\nskep h X'
  const today = 'skep a [X...]\n    --b\n    --c V\n    --e W...\n    --new\nskep f X\nskep h X [Y]'

  expect(findCommandBreaks(promised, today)).toEqual([
    'skep a --b is gone or narrowed.',
    'skep a --c is gone or narrowed.',
    'skep a --d is gone or narrowed.',
    'skep f does not take [X].',
    'skep g is gone.',
  ])
})
