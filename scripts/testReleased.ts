// Runs the last release's own tests and type tests against today's build, and the checks in test/released.
// Usage: npm run test:released -- [--source] [parts of paths] [--vitestFlag=value]
import { execSync, spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import ts from 'typescript'
import type { JsonTestResults } from 'vitest/reporters'
import { outdated } from '../test/released/outdated'
import { isListedAs, type TestName } from '../test/released/isListedAs'
import { checkOutRelease, RELEASE } from './release/checkOutRelease'
import { prepareTests } from './release/prepareTests'

const LIST = 'test/released/outdated.ts'
const args = process.argv.slice(2)
const target = args.includes('--source') ? 'source' : 'build'
const filters = args.filter((arg) => !arg.startsWith('-'))
const flags = args.filter((arg) => arg.startsWith('-') && arg !== '--source')

const release = checkOutRelease()
if (target === 'build') execSync('npm run build -- --silent', { stdio: 'inherit' })
const folder = resolve('.cache/released-tests')
const all = prepareTests(release, folder, target)
const chosen = all.filter((file) => !filters.length || filters.some((filter) => file.includes(filter)))
const isTypeTest = (file: string) => file.startsWith('test/types/')
const nameOf = (path: string) => relative(folder, path).replaceAll(sep, '/')
const problems = chosen.length ? [] : [`No released test has ${filters.join(' or ')} in its path.`]

/** Returns every test that the files hold, whether it ran or not. */
function runTests(files: string[]): TestName[] {
  if (!files.length) return []
  const report = join(folder, 'report.json')
  const command = ['node_modules/vitest/vitest.mjs', 'run', '--config=vitest.released.config.ts', ...flags, ...files]
  const { status } = spawnSync(
    process.execPath,
    [...command, '--reporter=default', '--reporter=json', `--outputFile.json=${report}`],
    { cwd: folder, env: { ...process.env, RELEASE_FOLDER: release }, stdio: 'inherit' },
  )
  if (status !== 0) problems.push(`Tests failed. If one pinned a wrong result, list it in ${LIST}.`)
  if (!existsSync(report)) return []
  const { testResults }: JsonTestResults = JSON.parse(readFileSync(report, 'utf8'))
  return testResults.flatMap(({ name, assertionResults }) =>
    assertionResults.map(({ ancestorTitles, title }) => ({
      file: nameOf(name),
      name: [...ancestorTitles, title].join(' > '),
    })),
  )
}

/** Returns each line that has an error. A type test has no title, so that line is its name. */
function runTypeTests(files: string[]): TestName[] {
  if (!files.length) return []
  const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, folder, undefined, join(folder, 'tsconfig.json'))
  const program = ts.createProgram(
    files.map((file) => join(folder, file)),
    options,
  )
  const sources = program.getSourceFiles().filter(({ fileName }) => /^(?!\.\.|node_modules)/.test(nameOf(fileName)))
  console.log(`Compiling ${files.length} files of type tests.`)
  return sources.flatMap((source) =>
    program.getSemanticDiagnostics(source).map(({ start = 0, messageText }) => {
      const { line } = source.getLineAndCharacterOfPosition(start)
      const test = { file: nameOf(source.fileName), name: source.text.split('\n')[line]!.trim() }
      if (!outdated.some((entry) => isListedAs(test, entry))) {
        problems.push(
          `${test.file}:${line + 1}: ${test.name}\n  ${ts.flattenDiagnosticMessageText(messageText, '\n', 1)}`,
        )
      }
      return test
    }),
  )
}

const tests = [...runTests(chosen.filter((file) => !isTypeTest(file))), ...runTypeTests(chosen.filter(isTypeTest))]
for (const entry of outdated) {
  const wasFilteredOut = all.includes(entry.file) && !chosen.includes(entry.file)
  if (!wasFilteredOut && !tests.some((test) => isListedAs(test, entry))) {
    problems.push(`${LIST} lists "${entry.test}", which matches no test of ${entry.file}.`)
  }
}
for (const problem of problems) console.error(problem)
if (problems.length) process.exitCode = 1
else console.log(`Today's ${target} passes ${chosen.length} files of tests for the release ${RELEASE}.`)
