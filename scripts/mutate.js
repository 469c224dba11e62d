// Mutation testing with Stryker, on a seeded sample of the lines of FOLDERS. Stryker first notes which tests reach
// each mutant, and then runs only those.
// It works on a copy of the checkout, so that Stryker need not be among the packages that everyone installs.
// Usage: npm run test:mutation -- [--share 0.1] [--seed 1] [--only src/cache,src/http] [--tests test/cache]
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'

const STRYKER = ['@stryker-mutator/core@9.6.1', '@stryker-mutator/vitest-runner@9.6.1']
const FOLDERS = ['src/cache', 'src/hooks', 'src/http', 'src/machines', 'src/policies', 'src/runtime']
/** Lines are sampled in blocks, since a mutant counts only if all of it lies inside one. */
const BLOCK = 10
/** Suites that take too long to run for each mutant, or that do not run this code. Leaving them out lowers the score. */
const SLOW_TESTS = /^test\/(adapters|devtools|migrating|package|proofs|released|tooling)\/|\/(model|scale|Register)\./
const REPORT = resolve('reports/mutation.json')

const { values: flags } = parseArgs({
  options: {
    share: { type: 'string', default: '0.1' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string', default: FOLDERS.join() },
    tests: { type: 'string', default: 'test' },
  },
})
const paths = flags.only.split(',')

const listFiles = (...folders) =>
  execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard', ...folders], { encoding: 'utf8' })
    .split('\n')
    .filter(existsSync)

const isSampled = (range) =>
  createHash('sha256').update(`${flags.seed} ${range}`).digest().readUInt32BE() < Number(flags.share) * 2 ** 32

const mutate = listFiles(...paths).flatMap((file) => {
  const blocks = Math.ceil(readFileSync(file, 'utf8').split('\n').length / BLOCK)
  const ranges = Array.from({ length: blocks }, (_, index) => `${file}:${index * BLOCK + 1}-${(index + 1) * BLOCK}`)
  return ranges.filter(isSampled)
})

// With an empty list, Stryker would choose files by itself.
if (!mutate.length) throw new Error(`The sample holds no line of ${flags.only}.`)

const isLeftOut = (file) =>
  /\.test\.tsx?$/.test(file) && (SLOW_TESTS.test(file) || !flags.tests.split(',').some((path) => file.startsWith(path)))

/** Stryker counts a timeout as a kill. This does not, since it may only mean that the machine was slow. */
function printScores() {
  const files = Object.entries(JSON.parse(readFileSync(REPORT, 'utf8')).files)
  console.log(
    `\n| Share ${flags.share}, seed ${flags.seed} | Mutants | Killed | Survived | Not reached | Timed out | Score |`,
  )
  console.log(`| --- |${' --: |'.repeat(6)}`)
  for (const path of [...paths, '']) {
    const mutants = files
      .flatMap(([file, { mutants }]) => (file.startsWith(path) ? mutants : []))
      .filter(({ status }) => status !== 'Ignored')
    const count = (wanted) => mutants.filter(({ status }) => status === wanted).length
    const score = mutants.length ? `${((100 * count('Killed')) / mutants.length).toFixed(1)}%` : ''
    const counts = ['Killed', 'Survived', 'NoCoverage', 'Timeout'].map(count)
    console.log(`| ${[path || 'All', mutants.length, ...counts, score].join(' | ')} |`)
  }
}

const copy = mkdtempSync(join(tmpdir(), 'mutate-'))
const run = (command, ...args) => execFileSync(command, args, { cwd: copy, stdio: 'inherit' })
try {
  for (const file of listFiles()) if (!isLeftOut(file)) cpSync(file, join(copy, file))
  writeFileSync(
    join(copy, 'vitest.mutation.config.ts'),
    `import config from './vitest.config.ts'
    import { killersFirst } from './scripts/mutation/killersFirst.js'
    Object.assign(config.test, killersFirst, { testTimeout: 20_000 })
    export default config`,
  )
  writeFileSync(
    join(copy, 'stryker.config.json'),
    JSON.stringify({
      mutate,
      testRunner: 'vitest',
      vitest: { configFile: 'vitest.mutation.config.ts', related: false },
      coverageAnalysis: 'perTest',
      inPlace: true,
      // It would add a comment to each file, and some tests compare files with the docs.
      disableTypeChecks: false,
      concurrency: 2,
      // Code that runs as a module loads is reached by every test, and would take two thirds of the time.
      ignoreStatic: true,
      // On a busy machine, the usual limit ends runs that would have passed or failed.
      timeoutFactor: 5,
      dryRunTimeoutMinutes: 20,
      reporters: ['clear-text', 'progress-append-only', 'json'],
      clearTextReporter: { reportTests: false, logTests: false, allowColor: false },
      jsonReporter: { fileName: REPORT },
    }),
  )
  run('npm', 'install', '--include=dev', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', ...STRYKER)
  run('npx', 'stryker', 'run')
  printScores()
} finally {
  rmSync(copy, { recursive: true, force: true })
}
