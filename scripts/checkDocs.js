// Checks README.md and docs/ in the working directory: every ts and tsx block compiles, every relative link resolves.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { checkLinks } from './docs/checkLinks.js'
import { checkSamples } from './docs/checkSamples.js'
import { readPage } from './docs/readPage.js'

const guides = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'))
const pages = ['README.md', ...guides.map((name) => join('docs', name))].map(readPage)
const samples = pages.flatMap((page) => page.samples)
const problems = [...pages.flatMap(checkLinks), ...checkSamples(samples)]

for (const problem of problems) console.error(problem)
console.log(`Pages: ${pages.length}, samples: ${samples.length}, problems: ${problems.length}`)
process.exitCode = problems.length > 0 ? 1 : 0
