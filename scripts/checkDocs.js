// Checks the manual in the working directory: every ts and tsx block compiles, every relative link resolves, and the
// whole stays short.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { checkLength } from './docs/checkLength.js'
import { checkLinks } from './docs/checkLinks.js'
import { checkSamples } from './docs/checkSamples.js'
import { readPage } from './docs/readPage.js'

const files = [...readdirSync('.'), ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))]
const pages = files.filter((name) => name.endsWith('.md')).map(readPage)
const samples = pages.flatMap((page) => page.samples)
const problems = [...pages.flatMap(checkLinks), ...checkSamples(samples), ...checkLength(pages)]

for (const problem of problems) console.error(problem)
console.log(`Pages: ${pages.length}, samples: ${samples.length}, problems: ${problems.length}`)
process.exitCode = problems.length > 0 ? 1 : 0
