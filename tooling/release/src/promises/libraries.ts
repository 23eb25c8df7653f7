/** Compares today's declarations with the reports of an earlier release, by their types. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import ts from 'typescript'
import { COMPILER_OPTIONS } from '../declarations.js'
import { declaredNames, SUBJECT, writeProbes } from './probes.js'

/** Reports do not say where a name comes from. Those of other projects, but for RxJS's, go unchecked. */
const CANNOT_FIND = [2304, 2503, 2552]
/** A probe makes an alias of a name only to see that it exists. */
const ALIAS_OF_TYPE = [1379, 1380]

/** The sections of reports, by the line that heads each: the name of an entry point, or `Error codes`. */
export function sectionsOf(report: string): [title: string, text: string][] {
  const [, ...parts] = report.split(/^\/\/ (.*)\r?\n/m)
  return parts.flatMap((title, i): [string, string][] => (i % 2 === 0 ? [[title, parts[i + 1] ?? '']] : []))
}

/**
 * One line for each thing that is gone or narrowed.
 * @param promised - Each entry point's section of the earlier report.
 * @param entries - Each entry point's file of declarations today.
 * @param scratch - An empty folder.
 */
export function findBreaks(promised: Map<string, string>, entries: Map<string, string>, scratch: string): string[] {
  const reports = [...promised].map(([entry, text], i) => {
    const report = ts.createSourceFile('report.d.ts', text, ts.ScriptTarget.Latest, true)
    return { entry, report, path: join(scratch, `${i}.mts`), names: declaredNames(report) }
  })
  const kept = reports.filter(({ entry }) => entries.has(entry))
  for (const { entry, report, path } of kept) {
    const probes = writeProbes(report)
    const isFree = (name: string): boolean =>
      !new RegExp(`(class|interface|type|function|const) ${name}\\b`).test(probes)
    const homes = byNearness(entry, kept)
    const imports = [...new Set(probes.match(/\b[A-Z]\w+/g))].filter(isFree).flatMap((name) => {
      const home = homes.find(({ names }) => names.includes(name))?.path
      return home === undefined ? [] : `import type { ${name} } from ${specifier(home)}`
    })
    const rxjs = `import type { Observable } from ${specifier(join(ROOT, 'node_modules/rxjs/dist/types/index.d.ts'))}`
    writeFileSync(
      path,
      [`import * as now from ${specifier(entries.get(entry) ?? '')}`, rxjs, ...imports, probes].join('\n'),
    )
  }

  const program = ts.createProgram(
    kept.map(({ path }) => path),
    COMPILER_OPTIONS,
  )
  return reports.flatMap(({ entry, path }) => {
    const file = program.getSourceFile(path)
    if (file === undefined) return `${entry} is gone.`
    const problems = [...narrowedIn(file, program), ...missingIn(file, program.getTypeChecker())]
    return [...new Set(problems)].map((problem) => `${entry}: ${problem}`)
  })
}

/** Two packages may export one name. An entry most likely means its own package's, or else that of one that it depends on. */
function byNearness<R extends { entry: string }>(entry: string, reports: readonly R[]): R[] {
  const packageOf = (name: string): string => name.split('/', 2).join('/')
  const own = packageOf(entry)
  const { importable = [] } = listLibraries().find(({ name }) => `@skep/${name}` === own) ?? {}
  const distance = ({ entry }: R): number =>
    packageOf(entry) === own ? 0 : importable.includes(packageOf(entry)) ? 1 : 2
  return reports.toSorted((a, b) => distance(a) - distance(b))
}

function specifier(path: string): string {
  return JSON.stringify(path.replace(/\.d\.ts$/, '.js').replace(/\.mts$/, '.mjs'))
}

function subjectAt(file: ts.SourceFile, position: number): string | undefined {
  return SUBJECT.exec(file.text.slice(file.text.lastIndexOf('\n', position) + 1))?.[1]
}

function* narrowedIn(file: ts.SourceFile, program: ts.Program): Generator<string> {
  for (const { messageText } of program.getSyntacticDiagnostics(file))
    yield `its report cannot be read: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`
  for (const { code, start = 0, messageText } of program.getSemanticDiagnostics(file)) {
    const subject = subjectAt(file, start)
    if (subject !== undefined && ![...CANNOT_FIND, ...ALIAS_OF_TYPE].includes(code))
      yield `${subject}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`
  }
}

/** A type that has lost an optional property or a parameter is still assignable, so those are looked for by name. */
function missingIn(file: ts.SourceFile, checker: ts.TypeChecker): string[] {
  const missing: string[] = []
  const seen = new Map<ts.Type, Set<ts.Type>>()
  const variants = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type])
  const typeOf = (symbol: ts.Symbol): ts.Type => checker.getNonNullableType(checker.getTypeOfSymbol(symbol))
  const isPromised = (node?: ts.Node): boolean => node?.getSourceFile().fileName.endsWith('.mts') === true

  function compare(path: string, before: ts.Type, todays: ts.Type[]): void {
    const done = seen.get(before) ?? new Set()
    if (todays.every((type) => done.has(type) || type === before) || path.length > 200) return
    seen.set(before, new Set([...done, ...todays]))
    const options = todays.map((type) => checker.getBaseConstraintOfType(type) ?? type).flatMap(variants)
    for (const old of variants(before)) {
      for (const property of old.getProperties().filter(({ declarations }) => isPromised(declarations?.[0]))) {
        const found = options.flatMap((type) => type.getProperties().filter(({ name }) => name === property.name))
        if (found.length === 0) missing.push(`${path}.${property.name} is gone.`)
        else compare(`${path}.${property.name}`, typeOf(property), found.map(typeOf))
      }
      const signatures = (type: ts.Type): ts.Signature[] => [
        ...type.getCallSignatures(),
        ...type.getConstructSignatures(),
      ]
      for (const { parameters } of signatures(old).filter(({ declaration }) => isPromised(declaration))) {
        parameters.forEach((parameter, i) => {
          const found = options.flatMap(signatures).flatMap((signature) => signature.parameters[i] ?? [])
          if (found.length === 0) missing.push(`${path}(${parameter.name}) is gone.`)
          else compare(`${path}(${parameter.name})`, typeOf(parameter), found.map(typeOf))
        })
      }
    }
  }

  const aliases = new Map<string, ts.Symbol | undefined>()
  const visit = (node: ts.Node): void => {
    if (ts.isImportEqualsDeclaration(node)) {
      const alias = checker.getSymbolAtLocation(node.name)
      aliases.set(subjectAt(file, node.getStart()) ?? '', alias && checker.getAliasedSymbol(alias))
    } else if (ts.isVariableDeclaration(node) && node.type && node.initializer) {
      const today = checker.getTypeAtLocation(node.initializer)
      // A class need not have the optional members of an interface that it implements.
      if (!(today.flags & ts.TypeFlags.Any) && !ts.isIdentifier(node.initializer))
        compare(subjectAt(file, node.getStart()) ?? '', checker.getTypeFromTypeNode(node.type), [today])
    } else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      const today = aliases.get(node.name.text)
      if (today?.declarations)
        compare(node.name.text, checker.getTypeAtLocation(node.name), [checker.getDeclaredTypeOfSymbol(today)])
    } else ts.forEachChild(node, visit)
  }
  visit(file)
  return missing
}
