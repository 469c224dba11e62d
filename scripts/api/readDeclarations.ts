import ts from 'typescript'
import { findCommentFault } from './findCommentFault'

interface Declarations {
  entries: { entry: string; exports: { name: string; commentFault: string | undefined }[] }[]
  /** Of every export and each type of ours that it mentions: sorted, and without comments. */
  declarations: string[]
}

/** Reads the declaration file of each entry. */
export function readDeclarations(files: Record<string, string>): Declarations {
  const program = ts.createProgram(Object.values(files), {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    module: ts.ModuleKind.ESNext,
    types: [],
  })
  const checker = program.getTypeChecker()
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const statements = new Set<ts.Node>()

  function collect(symbol: ts.Symbol): void {
    for (const declaration of resolve(symbol).declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration
      const isOurs = !statement.getSourceFile().fileName.includes('node_modules')
      if (!isOurs || !statement.parent || !ts.isSourceFile(statement.parent) || statements.has(statement)) continue
      statements.add(statement)
      collectMentions(statement)
    }
  }
  function collectMentions(node: ts.Node): void {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (symbol) collect(symbol)
    node.forEachChild(collectMentions)
  }

  const entries = Object.entries(files).map(([entry, file]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
    symbols.forEach(collect)
    const exports = symbols.map((symbol) => ({
      name: symbol.name,
      commentFault: findCommentFault(symbol.name, resolve(symbol), checker),
    }))
    return { entry, exports: exports.sort((a, b) => (a.name < b.name ? -1 : 1)) }
  })

  const printer = ts.createPrinter({ removeComments: true })
  const print = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
  const nameOf = (text: string) => /(?:class|const|enum|function|interface|type) ([\w$]+)/.exec(text)![1]!
  // The sort is stable, so overloads keep their order, which matters.
  const byName = (a: string, b: string) => nameOf(a).localeCompare(nameOf(b), 'en')
  return { entries, declarations: [...statements].map(print).sort(byName) }
}
