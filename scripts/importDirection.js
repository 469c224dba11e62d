import { readFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const entries = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8')).compilerOptions.paths

/** A file may import from its own level and from those below it. */
const levels = [
  ['src/adapters', 'visualizer'],
  ['src/index', 'src/sync'],
  ['src/hooks'],
  ['src/core', 'src/recipes', 'src/testing'],
  ['src/cache', 'src/http'],
  ['src/runtime'],
  ['src/machines'],
  ['src/policies', 'src/environment'],
  ['src/errors'],
]
const mayImportReact = ['src/adapters', 'visualizer', 'src/sync', 'src/hooks']
const reactPackage = /^(react|react-dom|@xstate\/react|use-sync-external-store)(\/|$)/

const levelOf = (part) => levels.findIndex((parts) => parts.includes(part))

function partOf(file) {
  const [top, name = 'index'] = relative(root, file).split(sep)
  return top === 'src' ? `src/${name.replace(/\.[jt]sx?$/, '')}` : top
}

/** The ESLint rule that keeps imports pointing one way, and React out of `/core`, `/recipes` and `/testing`. */
export const importDirection = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      upward: '{{from}} must not import {{to}}, which is above it. Move what they share down.',
      react: `{{from}} must work without React. Only ${mayImportReact.join(', ')} may use it.`,
      unplaced: '{{part}} has no level in scripts/importDirection.js.',
    },
  },
  create(context) {
    const from = partOf(context.filename)
    if (levelOf(from) < 0) {
      return { Program: (node) => context.report({ node, messageId: 'unplaced', data: { part: from } }) }
    }

    function checkReact(node) {
      if (!mayImportReact.includes(from)) context.report({ node, messageId: 'react', data: { from } })
    }

    function checkSource({ source: node }) {
      const name = node?.value
      if (typeof name !== 'string') return
      if (reactPackage.test(name)) return checkReact(node)
      const file = name.startsWith('.') ? resolve(dirname(context.filename), name) : entries[name]?.[0]
      if (!file) return
      const to = partOf(resolve(root, file))
      if (levelOf(to) < 0) context.report({ node, messageId: 'unplaced', data: { part: to } })
      else if (levelOf(to) < levelOf(from)) context.report({ node, messageId: 'upward', data: { from, to } })
    }

    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration': checkSource,
      'JSXElement, JSXFragment': checkReact,
    }
  },
}
