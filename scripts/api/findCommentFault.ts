import ts from 'typescript'

/** What an editor would lack for an export. It shows only the comment of the overload in use, so each needs its own. */
export function findCommentFault(name: string, symbol: ts.Symbol, checker: ts.TypeChecker): string | undefined {
  const overloads = (symbol.declarations ?? []).filter(ts.isFunctionDeclaration)
  const shown = overloads.length > 1 ? overloads.map((node) => checker.getSignatureFromDeclaration(node)!) : [symbol]
  const where = shown.length > 1 ? ' on one of its overloads' : ''
  if (shown.some((each) => !each.getDocumentationComment(checker).length)) return `has no doc comment${where}`

  const hasExample = (each: ts.Symbol | ts.Signature) => each.getJsDocTags().some((tag) => tag.name === 'example')
  return /^use[A-Z]/.test(name) && !shown.every(hasExample) ? `has no @example${where}` : undefined
}
