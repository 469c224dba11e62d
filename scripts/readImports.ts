import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return node.arguments[0]
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal
}

/** The files of the project that `file` imports in any way: for types or values, at once or lazily. */
export function readImports(file: string, paths?: ts.MapLike<string[]>): string[] {
  const names: string[] = []
  function visit(node: ts.Node): void {
    const specifier = specifierOf(node)
    if (specifier && ts.isStringLiteralLike(specifier)) names.push(specifier.text)
    node.forEachChild(visit)
  }
  visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest))

  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true, baseUrl: resolve(), paths }
  return names
    .filter((name) => name.startsWith('.') || paths?.[name])
    .flatMap((name) => ts.resolveModuleName(name, resolve(file), options, ts.sys).resolvedModule ?? [])
    .map(({ resolvedFileName }) => resolve(resolvedFileName))
}
