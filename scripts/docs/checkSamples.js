import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const root = fileURLToPath(new URL('../..', import.meta.url))
const config = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'))
const options = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, root, undefined, join(root, 'tsconfig.json')).options,
  moduleDetection: ts.ModuleDetectionKind.Force,
}

function compile(samples) {
  // These files exist only in memory. They are named as if in the project, so that its packages resolve.
  const nameOf = ({ extension }, index) => join(root, `sample-${index}.${extension}`).replaceAll('\\', '/')
  const byName = new Map(samples.map((sample, index) => [nameOf(sample, index), sample]))
  const host = ts.createCompilerHost(options)
  host.readFile = (name) => byName.get(name)?.code ?? ts.sys.readFile(name)
  const program = ts.createProgram([...byName.keys(), join(root, 'scripts/docs/next.d.ts')], options, host)

  return [...byName].flatMap(([name, { file, fenceLine }]) => {
    const source = program.getSourceFile(name)
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((problem) => {
      const line = fenceLine + 1 + source.getLineAndCharacterOfPosition(problem.start).line
      return `${file}:${line}: ${ts.flattenDiagnosticMessageText(problem.messageText, '\n')}`
    })
  })
}

/** Type-checks each sample as a module of its own, against the source, and lists the errors by page and line. */
export function checkSamples(samples) {
  // An augmentation would change the types of every other sample in its program.
  const augments = ({ code }) => /\bdeclare (module|global)\b/.test(code)
  return [samples.filter((sample) => !augments(sample)), ...samples.filter(augments).map((sample) => [sample])].flatMap(
    compile,
  )
}
