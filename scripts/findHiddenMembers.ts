import ts from 'typescript'

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected

const isHidden = (declaration: ts.Declaration) => (ts.getCombinedModifierFlags(declaration) & HIDDEN) !== 0

/** The declarations of the property that `name` stands for, or nothing if it is not a property's name. */
function propertyOf(name: ts.Identifier, checker: ts.TypeChecker): readonly ts.Declaration[] | undefined {
  const { parent } = name
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    if (name !== (parent.propertyName ?? parent.name)) return
    return checker.getTypeAtLocation(parent.parent).getProperty(name.text)?.declarations ?? []
  }
  if ((parent as ts.NamedDeclaration).name !== name) return
  if (ts.isPropertyAccessExpression(parent)) return checker.getSymbolAtLocation(name)?.declarations ?? []
  const isMember = ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent)
  if (isMember || ts.isParameterPropertyDeclaration(parent, parent.parent)) return [parent as ts.Declaration]
}

/**
 * The names that the program uses only for private and protected class members. A build may shorten them, which an
 * app's minifier cannot do. A name that is also any other property, or a string, is left out.
 */
export function findHiddenMembers(program: ts.Program): string[] {
  const checker = program.getTypeChecker()
  const isOnlyHidden = new Map<string, boolean>()

  function visit(node: ts.Node): void {
    // The devtools know a hook's own task by a path in its source, such as 'this.loadAll'.
    if (ts.isStringLiteralLike(node)) for (const part of node.text.split('.')) isOnlyHidden.set(part, false)
    if (ts.isIdentifier(node) && isOnlyHidden.get(node.text) !== false) {
      const declarations = propertyOf(node, checker)
      if (declarations) isOnlyHidden.set(node.text, declarations.length > 0 && declarations.every(isHidden))
    }
    ts.forEachChild(node, visit)
  }

  program.getSourceFiles().forEach((file) => file.isDeclarationFile || visit(file))
  return [...isOnlyHidden].flatMap(([name, isSo]) => (isSo ? [name] : []))
}
