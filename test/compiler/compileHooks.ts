import { transformAsync } from '@babel/core'
import reactCompiler from 'babel-plugin-react-compiler'
import type { Plugin } from 'vite'

/** Tests call hooks in callbacks with no name, where the compiler does not look unless a directive tells it to. */
function markHookCallers({ types }) {
  function mark(call) {
    const { callee } = call.node
    const caller = call.getFunctionParent()
    if (!caller || !/^use(?!(Fake|Real)Timers)[A-Z]/.test(callee.name ?? callee.property?.name ?? '')) return
    caller.ensureBlock()
    const { directives } = caller.node.body
    if (!directives.length) directives.push(types.directive(types.directiveLiteral('use memo')))
  }
  return { visitor: { Program: (program) => program.traverse({ CallExpression: mark }) } }
}

// Outlining would move a closure to the top of the file, out of reach of the variables of the test around it.
const options = { compilationMode: 'annotation', environment: { enableFunctionOutlining: false } }

/** Passes the components and hooks of tests through the React Compiler, as an app's build would pass its own. */
export function compileHooks(): Plugin {
  return {
    name: 'compile-hooks',
    enforce: 'pre',
    async transform(source, filename) {
      if (!/\/test\/.*\.tsx?$/.test(filename) || filename.includes('node_modules') || !/\buse[A-Z]/.test(source)) return
      const { code, map } = await transformAsync(source, {
        filename,
        configFile: false,
        sourceMaps: true,
        parserOpts: { plugins: filename.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'] },
        plugins: [markHookCallers, [reactCompiler, options]],
      })
      return { code, map }
    },
  }
}
