// Draws the timelines in docs/images/ from runs of the library in virtual time.
import { writeFileSync } from 'node:fs'
import { drawConcurrency } from './timelines/drawConcurrency'
import { drawOverlap } from './timelines/drawOverlap'

writeFileSync('docs/images/concurrency.svg', await drawConcurrency())
writeFileSync('docs/images/overlapping-writes.svg', await drawOverlap())
