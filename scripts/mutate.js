// Mutation testing with Stryker, on a seeded sample of the lines of src/machines, src/policies and src/runtime.
// It works on a copy of the checkout, so that Stryker need not be among the packages that everyone installs.
// Usage: npm run test:mutation -- --share 0.1 --seed 1
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'

const STRYKER = ['@stryker-mutator/core@9.6.1', '@stryker-mutator/vitest-runner@9.6.1']
const FOLDERS = ['src/machines', 'src/policies', 'src/runtime']
/** Lines are sampled in blocks, since a mutant counts only if all of it lies inside one. */
const BLOCK = 10
/** Suites that take too long to run for each mutant, or that do not run this code. Leaving them out lowers the score. */
const SLOW_TESTS = ['test/{adapters,devtools,http,migrating,package,proofs,tooling}/**', '**/{model,scale,Register}.*']

const { values: flags } = parseArgs({
  options: { share: { type: 'string', default: '0.1' }, seed: { type: 'string', default: '1' } },
})

const listFiles = (...folders) =>
  execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard', ...folders], { encoding: 'utf8' })
    .split('\n')
    .filter(existsSync)

const isSampled = (range) =>
  createHash('sha256').update(`${flags.seed} ${range}`).digest().readUInt32BE() < Number(flags.share) * 2 ** 32

const mutate = listFiles(...FOLDERS).flatMap((file) => {
  const blocks = Math.ceil(readFileSync(file, 'utf8').split('\n').length / BLOCK)
  const ranges = Array.from({ length: blocks }, (_, index) => `${file}:${index * BLOCK + 1}-${(index + 1) * BLOCK}`)
  return ranges.filter(isSampled)
})

const copy = mkdtempSync(join(tmpdir(), 'mutate-'))
const run = (command, ...args) => execFileSync(command, args, { cwd: copy, stdio: 'inherit' })
try {
  for (const file of listFiles()) cpSync(file, join(copy, file))
  writeFileSync(
    join(copy, 'vitest.mutation.config.ts'),
    `import config from './vitest.config'
    for (const { test } of config.test.projects) test.exclude = ${JSON.stringify(SLOW_TESTS)}
    export default config`,
  )
  writeFileSync(
    join(copy, 'stryker.config.json'),
    JSON.stringify({
      mutate,
      testRunner: 'vitest',
      vitest: { configFile: 'vitest.mutation.config.ts', related: false },
      inPlace: true,
      // It would add a comment to each file, and some tests compare files with the docs.
      disableTypeChecks: false,
      concurrency: 2,
      dryRunTimeoutMinutes: 20,
      reporters: ['clear-text', 'progress-append-only', 'json'],
      clearTextReporter: { reportTests: false, logTests: false, allowColor: false },
      jsonReporter: { fileName: resolve('reports/mutation.json') },
    }),
  )
  run('npm', 'install', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', ...STRYKER)
  run('npx', 'stryker', 'run')
} finally {
  rmSync(copy, { recursive: true, force: true })
}
