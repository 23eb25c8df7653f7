/** Finds exports that lack TSDoc. */
import ts from 'typescript'
import { COMPILER_OPTIONS } from './declarations.js'

/**
 * One line for each export that has no TSDoc, each such public method of an exported class, and each main entry point that
 * has no `@example`, in its own file or on an export.
 * @param entries - The file of declarations of each entry point.
 */
export function findUndocumented(entries: Map<string, string>): string[] {
  const program = ts.createProgram([...entries.values()], COMPILER_OPTIONS)
  const checker = program.getTypeChecker()
  const isOurs = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((node) => !node.getSourceFile().fileName.includes('/node_modules/'))
  const isBare = (symbol: ts.Symbol): boolean =>
    symbol.getDocumentationComment(checker).length === 0 && symbol.getJsDocTags(checker).length === 0
  const isPublicMethod = ({ valueDeclaration: node }: ts.Symbol): boolean =>
    node !== undefined &&
    ts.isMethodDeclaration(node) &&
    ts.isIdentifier(node.name) &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  const methodsOf = (symbol: ts.Symbol): ts.Symbol[] =>
    symbol.flags & ts.SymbolFlags.Class
      ? [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]
          .flatMap((type) => type.getProperties())
          .filter((member) => isPublicMethod(member) && isOurs(member))
      : []

  return [...entries].flatMap(([entry, path]) => {
    const file = program.getSourceFile(path) as ts.SourceFile
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol)
      .map((symbol) => ({
        symbol,
        target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      }))
      .filter(({ target }) => isOurs(target) && !(target.flags & ts.SymbolFlags.ValueModule))
    const bare = exported.flatMap(({ symbol: { name }, target }) => [
      ...(isBare(target) ? [name] : []),
      ...methodsOf(target).flatMap((method) => (isBare(method) ? `${name}.${method.name}` : [])),
    ])
    const hasExample =
      file.text.includes('@example') ||
      exported.some(({ target }) => target.getJsDocTags(checker).some(({ name }) => name === 'example'))
    const isMain = entry.split('/').length === 2
    return [...bare.map((name) => `${entry}: ${name}`), ...(isMain && !hasExample ? [`${entry}: an @example`] : [])]
  })
}
