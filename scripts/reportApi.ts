// Writes api-report.txt from the built declarations and the charts. With --check it writes nothing, and fails if the
// report is out of date. Either way, each export needs a doc comment and a mention in docs/reference/api.md, and each
// hook an example.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { breakerMachine, layerMachine, poolMachine, requestMachine } from '../src/core'
import { describeChart } from './api/describeChart'
import { readDeclarations } from './api/readDeclarations'

const REPORT = 'api-report.txt'
const manifest = JSON.parse(readFileSync('package.json', 'utf8'))

const files = Object.fromEntries(
  Object.entries<{ import?: { types: string } }>(manifest.exports).flatMap(([path, { import: esm }]) =>
    esm ? [[manifest.name + path.slice(1), esm.types]] : [],
  ),
)
const { entries, declarations } = readDeclarations(files)

const report = [
  'The public API. "npm run docs:api" writes this file, and CI fails when it is out of date.',
  ...entries.map(({ entry, exports }) => [`# Entry ${entry}`, ...exports.map(({ name }) => name)].join('\n')),
  ...[requestMachine, poolMachine, breakerMachine, layerMachine].map(describeChart),
  '# Declarations',
  ...declarations,
]
  .join('\n\n')
  .concat('\n')

const reference = readFileSync('docs/reference/api.md', 'utf8')
const problems = entries.flatMap(({ entry, exports }) =>
  exports.flatMap(({ name, commentFault }) => [
    ...(commentFault ? [`${name} of ${entry} ${commentFault}.`] : []),
    ...(new RegExp(`\`<?${name}\\b`).test(reference) ? [] : [`${name} of ${entry} is not in docs/reference/api.md.`]),
  ]),
)

if (!process.argv.includes('--check')) {
  writeFileSync(REPORT, report)
} else if (!existsSync(REPORT) || readFileSync(REPORT, 'utf8').replaceAll('\r\n', '\n') !== report) {
  problems.push(`The public API has changed. Run "npm run docs:api", and check that ${REPORT} takes nothing away.`)
}
for (const problem of problems) console.error(problem)
if (problems.length) process.exitCode = 1
else console.log(`${REPORT} is up to date.`)
