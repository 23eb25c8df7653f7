/**
 * Turns the report of one entry point into a module that compiles only while that entry point keeps its promises.
 *
 * Interfaces and type aliases stay as they were, so the compiler compares them with today's wherever they are used, and in
 * the direction of that use: an option may widen, and a result may not. A class is known by its identity, so its name stands
 * for today's class, and each of its members is probed on its own.
 */
import ts from 'typescript'

/** A probe is `/* subject *\/ const _N: Promised = today`, on one line. */
export const SUBJECT: RegExp = /^\/\* (.*?) \*\//

/** Each package adds to this one, so it is not the same in any two programs. */
const OPEN_INTERFACE = 'ErrorCodes'

type Signature = ts.SignatureDeclaration

/** The names that a report declares and exports, which other reports use without importing them. */
export function declaredNames(report: ts.SourceFile): string[] {
  const declared = report.statements.map(nameOf)
  return [...exportsOf(report)].flatMap(([local, name]) =>
    declared.includes(local) && !name.includes('.') ? name : [],
  )
}

/** The module's source. It expects today's entry point to be imported as `now`. */
export function writeProbes(report: ts.SourceFile): string {
  const exported = exportsOf(report)
  const lines = [...exported.values()].map((name, i) => `/* ${name} */ import _name${i} = now.${name}`)
  let count = 0
  const probe = (subject: string, promised: string, today: string): void => {
    lines.push(`/* ${subject} */ const _${count++}: ${promised} = ${today}`.replace(/\s+/g, ' '))
  }

  for (const node of report.statements) {
    const name = exported.get(nameOf(node) ?? '')
    if (ts.isModuleDeclaration(node) || ts.isExportDeclaration(node)) continue
    if (name !== undefined && (ts.isClassDeclaration(node) || name === OPEN_INTERFACE)) {
      const { parameters, given } = genericsOf(node as ts.ClassDeclaration)
      lines.push(`export type ${nameOf(node)}${parameters} = now.${name}${given}`)
      if (name !== nameOf(node)) lines.push(`export type { ${nameOf(node)} as ${name} }`)
      if (!ts.isClassDeclaration(node)) continue
      lines.push(`function _class${count}${parameters}(it: now.${name}${given}) {`)
      for (const [subject, promised, today] of probesOfClass(node, name)) probe(subject, promised, today)
      lines.push('}')
      continue
    }
    lines.push(node.getText().replace(/^(export )?(?=(abstract|class|function|const) )/, '$1declare '))
    if (name === undefined) continue
    if (ts.isFunctionDeclaration(node)) probe(name, callable(node), `now.${name}`)
    else if (ts.isVariableStatement(node)) probe(name, `typeof ${nameOf(node)}`, `now.${name}`)
  }
  return lines.join('\n')
}

function* probesOfClass(node: ts.ClassDeclaration, name: string): Generator<[string, string, string]> {
  for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
    yield [`${name} as a ${base.expression.getText()}`, base.getText(), 'it']
  for (const member of node.members) {
    const flags = ts.getCombinedModifierFlags(member)
    if (flags & ts.ModifierFlags.Private || ts.isSetAccessor(member)) continue
    if (ts.isConstructorDeclaration(member)) {
      if (flags & ts.ModifierFlags.Protected) continue
      const { parameters, given } = genericsOf(node)
      const abstract = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract ? 'abstract ' : ''
      yield [
        `new ${name}`,
        `${abstract}new ${parameters}(${listOf(member.parameters)}) => now.${name}${given}`,
        `now.${name}`,
      ]
      continue
    }
    const { name: key, type, questionToken } = member as ts.PropertyDeclaration
    const owner = flags & ts.ModifierFlags.Static ? `now.${name}` : 'it'
    // Brackets reach a protected member.
    const needsBrackets = flags & ts.ModifierFlags.Protected
    const access = ts.isIdentifier(key) ? (needsBrackets ? `['${key.text}']` : `.${key.text}`) : key.getText()
    const promised = ts.isMethodDeclaration(member) ? callable(member) : (type?.getText() ?? 'unknown')
    yield [`${name}.${key.getText()}`, questionToken ? `(${promised}) | undefined` : promised, owner + access]
  }
}

/** As a function type: the compiler would let a method's parameters narrow. */
function callable({ typeParameters, parameters, type }: Signature): string {
  return `${typeParameters ? `<${listOf(typeParameters)}>` : ''}(${listOf(parameters)}) => ${type?.getText()}`
}

function genericsOf({ typeParameters }: ts.ClassDeclaration): { parameters: string; given: string } {
  if (typeParameters === undefined) return { parameters: '', given: '' }
  return { parameters: `<${listOf(typeParameters)}>`, given: `<${listOf(typeParameters.map(({ name }) => name))}>` }
}

function listOf(nodes: readonly ts.Node[]): string {
  return nodes.map((node) => node.getText()).join(', ')
}

function nameOf(node: ts.Statement): string | undefined {
  const named = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : (node as ts.DeclarationStatement)
  return named?.name?.getText()
}

/** The name that programs use, such as `codecs.json`, by the name in the report. */
function exportsOf({ statements }: ts.SourceFile | ts.ModuleBlock, prefix = ''): Map<string, string> {
  const pairs = statements.flatMap((node): [string, string][] => {
    if (ts.isModuleDeclaration(node)) return [...exportsOf(node.body as ts.ModuleBlock, `${nameOf(node)}.`)]
    if (ts.isExportDeclaration(node)) {
      const { elements } = node.exportClause as ts.NamedExports
      return elements.map(({ name, propertyName = name }) => [propertyName.text, prefix + name.text])
    }
    const name = nameOf(node)
    return name !== undefined && node.getText().startsWith('export ') ? [[name, prefix + name]] : []
  })
  return new Map(pairs)
}
